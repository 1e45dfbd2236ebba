// What it costs to make generics, and how that grows with their size.
import assert from 'node:assert/strict'
import { dispatch, t } from 'polydispatch'
import typed from 'typed-function'
import { loopOver, median, mixed, pick, race, range } from './support.js'
import { byKey, keysUpTo } from './workloads/keys.js'

/** Five methods, called once: polydispatch's time as a multiple of typed-function's. */
export async function measureCreation() {
  const ours = () =>
    dispatch('add')
      .register([t.number, t.number], (a, b) => a + b)
      .register([t.string, t.string], (a, b) => a + b)
      .register([t.number, t.string], (a, b) => a + b)
      .register([t.boolean], (a) => a)
      .register([Array], (a) => a.length)(1, 2)
  const theirs = () =>
    typed('add', {
      'number, number': (a, b) => a + b,
      'string, string': (a, b) => a + b,
      'number, string': (a, b) => a + b,
      boolean: (a) => a,
      Array: (a) => a.length,
    })(1, 2)
  for (const _ of range(20_000)) assert.equal(ours(), theirs())
  const batched = (create) => () => range(64).map(create)
  const [own, peer] = await race([batched(ours), batched(theirs)], 21)
  return { microseconds: own / 64_000, ratio: own / peer }
}

const keys = keysUpTo(10_000)
const classes = keys.map(() => class {})

/** The pattern and a matching value for the nth method. */
const kinds = {
  keys: (n) => [keys[n], keys[n]],
  tags: (n) => [
    { type: keys[n], size: t.number },
    { type: keys[n], size: 1 },
  ],
  classes: (n) => [classes[n], new classes[n]()],
  ranges: (n) => [t.number.min(n).lt(n + 1), n],
  predicates: (n) => [(value) => value === n, n],
}

function fill(kind, count, callsEach) {
  const generic = dispatch()
  for (let n = 0; n < count; n++) {
    const [pattern, value] = kinds[kind](n)
    generic.register([pattern], () => n)
    if (callsEach || n === count - 1) assert.equal(generic(value), n)
  }
  return generic
}

function milliseconds(task) {
  globalThis.gc()
  const start = performance.now()
  task()
  return performance.now() - start
}

/** Nothing measured is let go: compiled code frees a generic late, and that would count against the next one. */
const kept = []

function liveBytes() {
  // Several times, since the first ones only let go of what compiled code held.
  for (const _ of range(4)) globalThis.gc()
  return process.memoryUsage().heapUsed
}

function retainedBytes(make) {
  const before = liveBytes()
  kept.push(make())
  return liveBytes() - before
}

/** The cost of 10,000 methods as a multiple of that of 1,000. */
export const measureGrowth = () =>
  Object.keys(kinds).map((kind) => {
    const ratio = (cost, rounds = 7) => {
      cost(1000)
      return median(range(rounds).map(() => cost(10_000) / cost(1000)))
    }
    return {
      kind,
      register: ratio((count) => milliseconds(() => fill(kind, count, false))),
      // Predicates cannot be indexed, and take so long that once must do.
      interleaved: ratio((count) => milliseconds(() => fill(kind, count, true)), kind === 'predicates' ? 1 : 7),
      memory: ratio((count) => retainedBytes(() => fill(kind, count, false))),
    }
  })

/** A call's time as a multiple of a hand-written `Map`'s, by number of methods. */
export async function measureTableSizes() {
  const rows = []
  for (const isTag of [false, true]) {
    const ratios = {}
    for (const count of [10, 100, 1000, 10_000]) {
      const some = keys.slice(0, count)
      const values = some.map((type) => (isTag ? { type, start: 1 } : type))
      const workload = byKey(
        '',
        some,
        mixed(() => [pick(values)]),
        isTag,
      )
      const loops = [workload.polydispatch(), workload['hand, with a table']()].map((run) =>
        loopOver(run, workload.inputs),
      )
      for (const _ of range(10)) assert.equal(loops[0](), loops[1]())
      const [own, map] = await race(loops)
      ratios[count] = own / map
    }
    rows.push({ kind: isTag ? 'tags' : 'keys', ratios })
  }
  return rows
}

/** Methods that each test another parameter, so that a full decision tree would have 2^n leaves. */
export const measureOverlap = () =>
  Object.entries({ predicates: () => (flag) => flag.on, shapes: () => ({ on: true }) }).map(([kind, patternOf]) => {
    const costOf = (count) => {
      const inputs = mixed(() => range(count).map(() => ({ on: pick([true, false]) })), 20_000)
      const run = () => {
        const generic = dispatch({ ties: 'first' }).fallback(() => -1)
        for (const n of range(count))
          generic.register(
            range(count).map((at) => (at === n ? patternOf() : t.any)),
            () => n,
          )
        for (const args of inputs)
          assert.equal(
            generic(...args),
            args.findIndex(({ on }) => on),
          )
      }
      return median(range(5).map(() => milliseconds(run)))
    }
    return { kind, ratio: costOf(30) / costOf(15) }
  })
