// Making and changing generics while a program runs.
import assert from 'node:assert/strict'
import { EventEmitter } from 'node:events'
import { dispatch, plugin } from 'polydispatch'
import { hook } from 'polydispatch/hooks'
import { match } from 'ts-pattern'
import { median, race, range } from './support.js'

const nodes = range(20).map((n) => ({ type: `kind${n}` }))
const implementations = range(20).map((n) => () => n)

function perRequest() {
  const parent = nodes.reduce((so, { type }, n) => so.register([{ type }], implementations[n]), dispatch('render'))
  const table = Object.fromEntries(nodes.map(({ type }, n) => [type, implementations[n]]))
  const ours = (n) => {
    const child = parent.extend().register([{ type: 'kind3' }], () => n)
    let sum = 0
    for (let call = 0; call < 30; call++) sum += child(nodes[call % 20])
    return sum
  }
  const theirs = (n) => {
    const child = { ...table, kind3: () => n }
    let sum = 0
    for (let call = 0; call < 30; call++) sum += child[nodes[call % 20].type](nodes[call % 20])
    return sum
  }
  return ['`extend`, override one of 20 methods, make 30 calls', 'a spread table', ours, theirs]
}

function local() {
  const ours = (n) =>
    dispatch('local')
      .register([{ type: 'kind0' }], () => n)
      .register([{ type: 'kind1' }], () => n + 1)
      .register(
        [{ type: 'kind2' }],
        () => n + 2,
      )(nodes[n % 3])
  const theirs = (n) =>
    match(nodes[n % 3])
      .with({ type: 'kind0' }, () => n)
      .with({ type: 'kind1' }, () => n + 1)
      .with({ type: 'kind2' }, () => n + 2)
      .exhaustive()
  return ['Make a generic of three tags, and call it once', 'ts-pattern', ours, theirs]
}

function listening(name, withHandler) {
  let count = 0
  const [ours, emitter] = [hook('event', { combine: 'none' }), new EventEmitter().setMaxListeners(0)]
  for (const handler of range(10).map(() => () => void count++)) {
    ours.register([], handler)
    emitter.on('event', handler)
  }
  const counted = (cycle) => (n) => {
    count = 0
    cycle(() => void count++, n)
    return count
  }
  const theirs = (handler, n) => emitter.on('event', handler).emit('event', n) && emitter.off('event', handler)
  return [name, 'EventEmitter', counted((handler, n) => withHandler(ours, handler, n)), counted(theirs)]
}

const byRegister = () =>
  listening('Add an eleventh handler, call, `unregister` it', (event, handler, n) => {
    event.register([], handler)(n)
    event.unregister([], handler)
  })

const byPlugin = () =>
  listening('The same with `plugin` and `dispose`', (event, handler, n) => {
    const loaded = plugin('brief', (on) => void on(event).register([], handler))
    event(n)
    loaded.dispose()
  })

export async function measureChanges() {
  const rows = []
  for (const [name, peer, ...tasks] of [perRequest, local, byRegister, byPlugin].map((make) => make())) {
    for (const n of range(5000)) assert.equal(tasks[0](n), tasks[1](n))
    const batched = (task) => () => {
      let sum = 0
      for (let n = 0; n < 500; n++) sum += task(n)
      return sum
    }
    const [ours, theirs] = await race(tasks.map(batched), 7)
    rows.push([name, ours / 500_000, peer, ours / theirs])
  }
  return rows
}

const constraints = {
  'One `after` among them': (n, count) => (n ? {} : { after: `p${count - 1}` }),
  'A chain of `before`s': (n) => ({ before: `p${n - 1}` }),
}

/** Milliseconds to load so many plugins and make the first call. */
export const measureConstraints = () =>
  Object.entries(constraints).map(([name, optionsOf]) => {
    const load = (count) => {
      const start = performance.now()
      const event = hook('event')
      for (const n of range(count)) plugin(`p${n}`, (on) => void on(event).register([], () => n, optionsOf(n, count)))
      assert.equal(event().at(-1), 0)
      return performance.now() - start
    }
    return [name, ...[100, 1000, 10_000].map((count) => median(range(5).map(() => load(count))))]
  })
