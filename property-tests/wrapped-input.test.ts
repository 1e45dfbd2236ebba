import fc from 'fast-check'
import { conversion, dispatch, t } from 'polydispatch'
import { casting } from 'polydispatch/text'
import { expect, test } from 'vitest'
import { traced } from '../test/support/helpers.js'

const NAMES = ['a', 'b', 'c']
const patterns = fc.constantFrom(
  t.any,
  t.string,
  t.number,
  t.integer,
  t.integer.min(2),
  t.boolean,
  t.of(1),
  t.of('x'),
  t.array(t.integer),
  t.array(t.string),
  t.union(t.integer, t.string),
  t.union(t.boolean, t.number),
  t.integer.default(5),
  t.string.optional(),
)
const signatures = fc
  .tuple(fc.shuffledSubarray(NAMES, { maxLength: 2 }), fc.array(patterns, { minLength: 2, maxLength: 2 }))
  .map(([names, parts]) => names.map((name, index) => parts[index].named(name)))
const tables = fc.record({
  signatures: fc.array(signatures, { minLength: 1, maxLength: 6 }),
  ties: fc.constantFrom(undefined, 'first', 'last'),
  hasConversion: fc.boolean(),
  hasFallback: fc.boolean(),
})

function build({ signatures, ties, hasConversion, hasFallback }) {
  const conversions = hasConversion ? [conversion(t.string, t.integer, (text) => text.length)] : []
  const generic = dispatch('f', { ties, conversions })
  signatures.forEach((signature, index) => {
    try {
      generic.register(signature, (...args) => [index, args])
    } catch (error) {
      expect(error.code).toMatch(/DUPLICATE_SIGNATURE|INVALID_DEFINITION/)
    }
  })
  return hasFallback ? generic.fallback((...args) => ['fallback', args]) : generic
}

function outcomeOf(call) {
  try {
    return call()
  } catch (error) {
    return error.code ?? error
  }
}

const texts = fc.constantFrom('', '1', '3', '1.5', 'x', 'X', 'yes', '1,2', '[]')
const values = fc.constantFrom(1, 3, 1.5, 'x', 'y', true, [], [1], undefined)
const named = (items) => fc.dictionary(fc.constantFrom(...NAMES), items, { maxKeys: 2 })

test.each([
  ['by name', named(values), (generic, input) => generic.byName(input)],
  ['with text by name', named(texts), (generic, input) => casting(generic).byName(input)],
  ['with text by position', fc.array(texts, { maxLength: 2 }), (generic, input) => casting(generic)(...input)],
])('a wrap that passes the call on changes no call %s', (_, inputs, call) => {
  fc.assert(
    fc.property(tables, fc.array(inputs, { minLength: 10, maxLength: 10 }), (table, calls) => {
      const [plain, wrapped] = [build(table), traced(build(table))]
      for (const input of calls) {
        expect(outcomeOf(() => call(wrapped, input))).toEqual(outcomeOf(() => call(plain, input)))
      }
    }),
  )
})
