export { type Casting, casting } from './casting.js'
export { autocast, guess } from './guess.js'
export { parseLiteral } from './syntax/literal.js'
