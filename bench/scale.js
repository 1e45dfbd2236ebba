// Varies one thing at a time by powers of ten, to show any step at which the cost jumps.
import assert from 'node:assert/strict'
import { dispatch, t } from 'polydispatch'
import { hook } from 'polydispatch/hooks'
import * as mini from 'polydispatch/mini'
import { median, mixed, race, random, range, written } from './support.js'

const SIZES = [1, 10, 100, 1000, 10_000]

const tagged = (count, make = dispatch) =>
  range(count).reduce((so, n) => so.register([{ type: `kind${n}` }], () => n), make())

const nodesUpTo = (count) => range(count).map((n) => ({ type: `kind${n}` }))

/** Nanoseconds for a hot call. Each of `calls` is a function, its arguments and its result. */
async function hot(calls) {
  const loop = written('(calls) => { let sum = 0; for (const { run, args } of calls) sum += run(...args); return sum }')
  const expected = calls.reduce((sum, { result }) => sum + result, 0)
  let passes = 0
  for (
    const until = performance.now() + 3000, enough = 1e7 / calls.length;
    performance.now() < until && passes++ < enough;
  )
    assert.equal(loop(calls), expected)
  const [time] = await race([() => loop(calls)], 3)
  return time / calls.length
}

/** Calls of one function, each with the argument that gives its own index as the result. */
const among = (run, values, count) =>
  mixed(() => random(values.length), count).map((result) => ({ run, args: [values[result]], result }))

const byMethods = (patternOf, argumentOf) => (count) => {
  const generic = range(count).reduce((so, n) => so.register([patternOf(n)], () => n), dispatch())
  return hot(among(generic, range(count).map(argumentOf)))
}

/** Nanoseconds for a task that is run once, at the median. */
const once = (task) =>
  median(
    range(15).map(() => {
      const start = performance.now()
      task()
      return 1e6 * (performance.now() - start)
    }),
  )

const firstCalls = (make) => (count) => {
  const nodes = nodesUpTo(count)
  return (
    once(() => {
      const generic = tagged(count, make)
      for (const [n, node] of nodes.entries()) assert.equal(generic(node), n)
    }) / count
  )
}

const classes = range(SIZES.at(-1)).map(() => class {})

const sweeps = {
  'Methods on tags: a call': byMethods(
    (n) => ({ type: `kind${n}` }),
    (n) => ({ type: `kind${n}` }),
  ),
  'Methods on classes: a call': byMethods(
    (n) => classes[n],
    (n) => new classes[n](),
  ),
  'Methods on ranges: a call': byMethods((n) => t.number.min(n).lt(n + 1), Number),
  async 'Methods on predicates: a call, for each method'(count) {
    const generic = range(count).reduce((so, n) => so.register([(value) => value === n], () => n), dispatch())
    return (await hot(among(generic, range(count), 64))) / count
  },
  async 'Handlers on predicates: a call, for each handler'(count) {
    const each = hook('each', { combine: 'first' })
    for (const n of range(count)) each.register([(value) => value >= n && (value - n) % 3 === 0], () => 1)
    const calls = among(each, range(count), 64).map((call) => ({ ...call, result: 1 }))
    return (await hot(calls)) / count
  },
  'Generics called from one site: a call'(count) {
    const [generics, nodes] = [range(count).map(() => tagged(4)), nodesUpTo(4)]
    return hot(among(undefined, nodes).map((call) => ({ ...call, run: generics[random(count)] })))
  },
  async 'Arguments to a rest parameter: a call, for each argument'(count) {
    const run = dispatch().register([t.rest(t.number)], (...numbers) => numbers.length)
    return (await hot(range(64).map(() => ({ run, args: range(count), result: count })))) / count
  },
  async 'Items in an array: a call, for each item'(count) {
    const run = dispatch().register([t.array({ type: t.string })], (items) => items.length)
    const args = [nodesUpTo(count)]
    return (await hot(range(64).map(() => ({ run, args, result: count })))) / count
  },
  'Tens of calls of a new generic of 10 tags: for each call'(tens) {
    const nodes = nodesUpTo(10)
    const calls = () => {
      const generic = tagged(10)
      let sum = 0
      for (let call = 0; call < 10 * tens; call++) sum += generic(nodes[call % 10])
      assert.equal(sum, 45 * tens)
    }
    return once(calls) / (10 * tens)
  },
  'Tags, each registered and called once: for each tag': firstCalls(dispatch),
  'The same with `polydispatch/mini`': firstCalls(mini.dispatch),
}

export async function measureScale() {
  const rows = []
  for (const [name, measure] of Object.entries(sweeps)) {
    const times = []
    for (const size of SIZES) times.push(await measure(size))
    rows.push([name, ...times])
  }
  return rows
}
