// Tables on many classes are looked up in a grid. The model here is `instanceof`, and nothing else.
import fc from 'fast-check'
import { configure, dispatch, t } from 'polydispatch'
import * as mini from 'polydispatch/mini'
import { afterEach, expect, test } from 'vitest'
import { outcomeOf } from './support/tables.js'

afterEach(() => configure({ codegen: true }))

const classes = [class {}]
for (let index = 1; index < 16; index++) classes.push(class extends classes[index < 12 ? 0 : index - 10] {})
const values = [...classes.map((Class) => new Class()), {}, 1, null]
const calls = values.flatMap((a) => values.map((b) => [a, b]))

const isWithin = (pair, other) => pair.every((Class, at) => Class === other[at] || Class.prototype instanceof other[at])

function modelled(pairs, args) {
  const fitting = pairs.filter((pair) => pair.every((Class, at) => args[at] instanceof Class))
  const best = fitting.find((pair) => fitting.every((other) => isWithin(pair, other)))
  return best ? [pairs.indexOf(best), ...args] : fitting.length ? 'AMBIGUOUS_MATCH' : 'none'
}

const index = fc.nat(classes.length - 1)
const tables = fc
  .uniqueArray(
    fc.tuple(index, index).filter(([a, b]) => a !== b),
    { maxLength: 30, size: 'max', selector: String },
  )
  .map((mixed) => [...classes.map((Class) => [Class, Class]), ...mixed.map((pair) => pair.map((at) => classes[at]))])

test.each([
  ['generated code', true, dispatch],
  ['the walk', false, dispatch],
  ['the small entry', false, mini.dispatch],
])('%s finds every pair of classes', (_, codegen, make) => {
  configure({ codegen })
  fc.assert(
    fc.property(tables, fc.boolean(), (pairs, hasPreparer) => {
      const generic = make('f').fallback(() => 'none')
      for (const [at, [left, right]] of pairs.entries()) {
        // One method that prepares its arguments must keep the whole table from being a grid.
        if (hasPreparer && at === 3) generic.register([t.of(left).transform((a) => [a]), right], ([a], b) => [at, a, b])
        else generic.register([left, right], (a, b) => [at, a, b])
      }
      const expected = calls.map((args) => modelled(pairs, args))
      for (let round = 0; round < 24; round++) {
        // A third of the calls come late, and so leave the compiled paths.
        const isDue = (_item, at) => round >= 12 || at % 3
        expect(calls.filter(isDue).map((args) => outcomeOf(() => generic(...args)))).toEqual(expected.filter(isDue))
      }
    }),
    process.env.FUZZ ? {} : { numRuns: 6 },
  )
})
