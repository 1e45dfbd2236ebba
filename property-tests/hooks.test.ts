// The order of handlers and the ways to combine them, against a naive model.
import fc from 'fast-check'
import { configure, plugin, t } from 'polydispatch'
import { hook } from 'polydispatch/hooks'
import { afterEach, expect, test } from 'vitest'

afterEach(() => configure({ codegen: true }))

const VALUES = [0, 1, 2, 3]
const NAMES = [...'abcde']

/** A handler's pattern is a list of choices, so that narrower means fewer. */
const handlers = fc.array(
  fc.record({
    owner: fc.constantFrom(...NAMES),
    takes: fc.subarray(VALUES, { minLength: 1 }),
    priority: fc.constantFrom(0, 0, 0, 1),
    before: fc.subarray(NAMES, { maxLength: 1 }),
    after: fc.subarray(NAMES, { maxLength: 1 }),
    result: fc.constantFrom(undefined, undefined, 'throws', ...VALUES),
    isSlow: fc.boolean(),
  }),
  { maxLength: 7, size: 'max' },
)

const directly = (a, b) =>
  a !== b && a.priority === b.priority && (a.before.includes(b.owner) || b.after.includes(a.owner))

function precedes(a, b, all, seen = []) {
  return all.some(
    (next) => !seen.includes(next) && directly(a, next) && (next === b || precedes(next, b, all, [...seen, next])),
  )
}

const isNarrower = (a, b) => a.takes.length < b.takes.length && a.takes.every((value) => b.takes.includes(value))

function ordered(some, all, pick) {
  if (!some.length) return []
  const ready = some.filter((b) => !some.some((a) => a.priority > b.priority || precedes(a, b, all)))
  const next = pick(ready)
  return [
    next,
    ...ordered(
      some.filter((each) => each !== next),
      all,
      pick,
    ),
  ]
}

const unbeaten = (ready) => ready.find((b) => !ready.some((a) => isNarrower(a, b)))

function narrowestOfFirst(ready, from = ready[0]) {
  const narrower = ready.find((a) => isNarrower(a, from))
  return narrower ? narrowestOfFirst(ready, narrower) : from
}

/** Registration order, but that a handler which asks to come before another stands right in front of it. */
function lineUp(all) {
  const line = new Set()
  const place = (b) => {
    for (const a of all) if (a !== b && a.priority === b.priority && a.before.includes(b.owner)) place(a)
    line.add(b)
  }
  all.forEach(place)
  return [...line]
}

function modelOf(registered, { combine, async, errors }, start) {
  const all = lineUp(registered)
  const isPipe = combine === 'pipe'
  const turns = isPipe
    ? ordered(all, all, narrowestOfFirst)
    : ordered(
        all.filter(({ takes }) => takes.includes(start)),
        all,
        unbeaten,
      )
  const [ran, results, failed] = [[], [], []]
  let value = start
  for (const { id, takes, result } of turns) {
    if (!takes.includes(value)) continue
    ran.push([id, value])
    if (result === 'throws') {
      failed.push(id)
      if (errors || async === 'parallel') continue
      break
    }
    results.push(result)
    if (isPipe) value = result ?? value
    if (combine === 'first' && result !== undefined) break
  }
  if (failed.length) return { ran, thrown: errors ? failed : failed[0] }
  return { ran, result: { all: results, first: results.at(-1), pipe: value }[combine] }
}

const modes = fc
  .record({
    combine: fc.constantFrom('all', 'none', 'first', 'pipe'),
    async: fc.constantFrom(undefined, 'series', 'parallel'),
    errors: fc.constantFrom(undefined, 'collect'),
  })
  .filter(({ combine, async }) => async !== 'parallel' || combine === 'all' || combine === 'none')

test('a hook runs its handlers in the model’s order and combines them as it does, cold and compiled', async () => {
  await fc.assert(
    fc.asyncProperty(handlers, modes, fc.boolean(), async (given, mode, codegen) => {
      configure({ codegen })
      const event = hook('event', mode)
      const all = []
      let ran = []
      for (const [id, each] of given.entries()) {
        const handler = { ...each, id }
        const { owner, takes, priority, before, after, result, isSlow } = handler
        const finish = () => {
          if (result === 'throws') throw id
          return result
        }
        const run = (value) => {
          ran.push([id, value])
          return mode.async && isSlow ? Promise.resolve().then(finish) : finish()
        }
        const load = () =>
          plugin(owner, (on) => void on(event).register([t.oneOf(...takes)], run, { priority, before, after }))
        if (precedes(handler, handler, [...all, handler])) expect(load).toThrow('cycle')
        else all.push(load() && handler)
      }
      for (let round = 0; round < 50; round++) {
        for (const value of VALUES) {
          ran = []
          const seen = await (async () => event(value))().then(
            (result) => ({ ran, result }),
            (error) => ({ ran, thrown: mode.errors ? error.errors : error }),
          )
          if (round < 2 || round === 49) expect(seen).toEqual(modelOf(all, mode, value))
        }
      }
    }),
  )
})
