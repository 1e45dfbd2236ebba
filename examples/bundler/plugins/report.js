import { basename } from 'node:path'
import { finished, load, resolve } from '../host.js'

const ID = 'virtual:platform'

export default function report(on) {
  on(resolve).register([ID], (id) => id)
  on(load).register([ID], () => `module.exports = ${JSON.stringify(process.platform)}`)
  on(finished).register([], ({ ids }) => console.error(`Bundled ${ids.map((id) => basename(id)).join(', ')}`))
}
