// A tour of the built package that needs nothing but the language and the Fetch API.
import { overload } from '../../../dist/decorators.js'
import { hook } from '../../../dist/hooks.js'
import { handler } from '../../../dist/http.js'
import { checked, conversion, dispatch, NoMatchError, plugin, t } from '../../../dist/index.js'
import * as mini from '../../../dist/mini.js'
import { toJsonSchema } from '../../../dist/schema.js'
import { casting, parseLiteral } from '../../../dist/text.js'

class Animal {}
class Dog extends Animal {}

/** Enough calls for each entry to reach its code for hot ones. */
const MANY = 30_000

function miniTour() {
  const size = mini
    .dispatch('size')
    .register([Dog], () => 'dog')
    .register([mini.min(mini.integer, 1), mini.withDefault(mini.string, 'cm')], (n, unit) => n + unit)
    .fallback(() => 'none')
  return new Set(Array.from({ length: MANY }, () => [size(new Dog()), size(2), size(0)].join()))
}

export async function tour() {
  const describe = dispatch('describe', { conversions: [conversion(t.bigint, t.number, Number)] })
    .register([Animal], () => 'animal')
    .wrap([Dog], ({ next }, dog) => `dog, ${next(dog)}`)
    .register([t.number.min(0)], () => 'positive')
    .register([t.number], () => 'number')
    .register([{ kind: 'a' }, t.string.default('x')], (_, text) => text)
  const calls = () => [new Dog(), 1, -1, 1n, { kind: 'a' }].map((value) => describe(value)).join()
  const results = new Set(Array.from({ length: MANY }, calls))
  const loaded = plugin('dogs', (on) => on(describe).register([Dog], () => 'plugin'))
  results.add(describe(new Dog()))
  loaded.dispose()
  try {
    describe(null)
  } catch (error) {
    results.add(error instanceof NoMatchError && error.name)
  }
  const add = checked([t.integer.named('a'), t.integer.named('b')], (a, b) => a + b)
  const request = new Request('http://localhost/?a=1', { method: 'POST', body: new URLSearchParams({ b: '2' }) })
  const double = hook('double', { combine: 'pipe', async: 'series' }).register([t.number], async (n) => 2 * n)
  const printer = { print: () => 'other', printError: ({ message, code }) => message + code }
  overload('print', [t.and(Error, { code: t.number.default(1) })])(printer, 'printError', { value: printer.printError })
  results.add([await double(2), printer.print(new Error('e')), toJsonSchema(add).required].join())
  return [
    ...results,
    ...miniTour(),
    casting(add)('3', '4'),
    parseLiteral('(1, None)'),
    await (await handler(add)(request)).json(),
  ]
}
