// Every form of hook on the same handlers, and what a hook refuses.
import { plugin, t } from 'polydispatch'
import { hook } from 'polydispatch/hooks'
import { expect, test } from 'vitest'
import { attemptAwaited, expectOutcomes, expectTranscript } from '../support/transcript.js'

const forms = ['all', 'none', 'first', 'pipe'].flatMap((combine) =>
  [undefined, 'series', ...(combine === 'all' || combine === 'none' ? ['parallel'] : [])].flatMap((async) =>
    [undefined, 'collect'].map((errors) => ({ combine, async, errors })),
  ),
)

const fail = (message) => () => {
  throw new Error(message)
}
const nothing = () => {}
const later = (run) => (value) => Promise.resolve(value).then(run)
const append = (letter) => (value) => value + letter

const lineups = {
  'no handlers': [],
  answers: [nothing, append('b'), nothing, append('d')],
  'one failure': [nothing, fail('b'), append('c')],
  'a late failure and an early one': [later(later(fail('a'))), fail('b')],
  promises: [later(nothing), later(append('b')), append('c')],
}

/** Which handlers ran, and what came of it. It must be the same once the call is compiled. */
async function outcomeWith(handlers, options) {
  const made = hook('h', options)
  let ran = ''
  for (const [index, run] of handlers.entries()) {
    made.register([t.string], (value) => {
      ran += index
      return run(value)
    })
  }
  const outcomes = new Set()
  for (let round = 0; round < 50; round++) {
    ran = ''
    const outcome = await attemptAwaited(async () => {
      const result = await made('_')
      return Array.isArray(result) && !options.async ? Promise.all(result) : result
    })
    outcomes.add(`ran [${ran}], ${outcome}`)
  }
  expect(outcomes.size).toBe(1)
  return [...outcomes][0]
}

test('results and failures', async () => {
  const entries = []
  for (const [name, handlers] of Object.entries(lineups)) {
    for (const options of forms)
      entries.push([
        `${name}: ${Object.values(options).filter(Boolean).join(' ')}`,
        await outcomeWith(handlers, options),
      ])
  }
  await expectTranscript('hook-forms', entries)
})

test('order, members and refusals', () => {
  const pipe = () =>
    hook('p', { combine: 'pipe' })
      .register([t.any], (value) => `${value} any`)
      .register([t.string], (value) => `${value} string`)
      .register([/^a/], (value) => `${value} a`)
      .wrap([], ({ next }, ...args) => `(${next(...args)})`)
  const load = (made, name, ...options) =>
    plugin(
      name,
      (on) => {
        for (const each of options) on(made).register([], () => name, each)
      },
      { replace: true },
    )
  const loaded =
    (...steps) =>
    () => {
      const made = hook('h')
      const handles = steps.map((step) => load(made, ...step))
      const order = made()
      for (const handle of handles) handle.dispose()
      return order
    }
  return expectOutcomes('hooks', {
    'a pipe': () => [pipe()('a'), pipe()(1), pipe()()],
    'its explanation': () => `${pipe().explain('a')}`,
    'what runs first': () => [pipe().resolve('a').signature, hook().resolve(1)],
    'a pipe with nothing to do': () => hook('p', { combine: 'pipe' })(),
    'members that choose a winner': () => [hook().all, hook().byName, hook().exhaustive],
    'a plugin that names itself': loaded(['a', { before: 'a' }], ['b', {}]),
    'priority before before': loaded(['a', { priority: 1 }], ['b', { before: 'a' }], ['c', { before: ['b'] }]),
    'a reload that turns the order round': loaded(['b', {}], ['a', { before: 'b' }], ['a', { after: 'b' }]),
    'a replacement that does': () => {
      const made = hook('h').register([], () => 'host', { before: 'z' })
      plugin('z', (on) => void on(made).register([1], () => 'z'))
      return made.register([], () => 'new host', { after: 'z', replace: true })(1)
    },
    'a wrap is in no cycle with handlers': () => {
      const made = hook('h')
      plugin('x', (on) => void on(made).wrap([], ({ next }) => next(), { before: 'y' }))
      plugin('y', (on) => void on(made).register([], () => 'y', { before: 'x' }))
      return made()
    },
    'a cycle in a reload': loaded(['m', {}], ['m', { before: 'm' }, { before: 'm' }]),
    'a cycle through the host': () => {
      const made = hook('h')
      load(made, 'n', {})
      made.register([], nothing, { before: 'n', after: 'n' })
    },
    'a cycle closed by a parent': () => {
      const parent = hook('h')
      const child = parent.extend().register([], nothing)
      load(child, 'q', { before: 'r' })
      load(parent, 'r', { before: 'q' })
      child()
    },
    'before a number': () => hook('h').register([], nothing, { before: 1 }),
    'after a list of numbers': () => hook('h').register([], nothing, { after: [1] }),
    'another combination': () => hook('h', { combine: 'sum' }),
    'async as a flag': () => hook('h', { async: true }),
    'errors ignored': () => hook('h', { errors: 'ignore' }),
    'a parallel pipe': () => hook('h', { combine: 'pipe', async: 'parallel' }),
  })
})
