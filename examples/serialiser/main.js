// Try: node examples/serialiser/main.js
import { NoMatchError, plugin } from 'polydispatch'
import { serialise } from './host.js'

async function load(name) {
  const { default: setup } = await import(`./plugins/${name}.js`)
  return plugin(name, (on) => setup(on, serialise))
}

function attempt(title, format) {
  console.log(`${title}:`)
  try {
    console.log(`  ${serialise(format, { placed: new Date(0), tags: new Set(['gift']) })}`)
  } catch (error) {
    if (!(error instanceof NoMatchError)) throw error
    console.log(`  ${error.message.split('\n')[0]}`)
  }
}

attempt('Without plugins', 'json')
const types = await Promise.all([load('dates'), load('collections')])
attempt('With dates and collections', 'json')
const tracing = await load('tracing')
attempt('With tracing too', 'xml')
for (const loaded of [...types, tracing]) loaded.dispose()
attempt('Unloaded again', 'xml')
