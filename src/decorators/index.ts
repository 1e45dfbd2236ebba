export { byName } from './by-name.js'
export { overload } from './overload.js'
