import { DefinitionError, dispatch, plugin, ReturnValueError, t } from 'polydispatch'
import { hook } from 'polydispatch/hooks'
import { audit } from 'polydispatch/testing'
import { casting } from 'polydispatch/text'
import { describe, expect, test, vi } from 'vitest'
import { always, alwaysAwaited, errorOf, rejectionOf, times } from '../support/helpers.js'

const tick = () => new Promise((resolve) => setTimeout(resolve))

const throwing = (error) => () => {
  throw error
}

/** Loads a plugin with one handler, which returns the plugin's name. */
const listen = (target, name, options, signature = [t.any]) =>
  plugin(name, (on) => void on(target).register(signature, () => name, options))

describe('a hook', () => {
  test('runs every handler that applies, equal signatures too, and takes none for an answer', () => {
    const lint = hook('lint')
    for (const name of ['a', 'b']) listen(lint, name, {}, [t.string])
    expect(always(() => [lint('x'), lint(1), lint()])).toEqual([['a', 'b'], [], []])
  })

  test('passes on this, and the arguments that a signature leaves free', () => {
    const seen = hook('seen').register([t.number.default(1)], function (...args) {
      return [this, ...args]
    })
    expect(always(() => [seen.call('me', 2, 'more'), seen()])).toEqual([[['me', 2, 'more']], [[undefined, 1]]])
    expect(hook('exact').register([t.rest(t.number)], () => 1)(1, 'a')).toEqual([])
  })

  test('stops at the first answer, and null is one', () => {
    const later = vi.fn()
    const find = hook('find', { combine: 'first' })
      .register([], () => undefined)
      .register([t.any], () => undefined)
      .register([], () => null)
      .register([], later)
    expect(always(() => find(1))).toBeNull()
    expect(later).not.toHaveBeenCalled()
  })

  test('matches each handler of a pipe against the value at its turn', () => {
    const pipe = hook('pipe', { combine: 'pipe' })
      .register([t.number], (n, step) => n + step)
      .register([t.string], (text) => text.length)
      .register([t.number], () => undefined)
      .register([t.number], (n) => `#${n}`)
    expect(always(() => [pipe(1, 2), pipe('ab', 2), pipe(null, 2), pipe()])).toEqual(['#3', '#2', null, undefined])
    expect(hook('empty', { combine: 'pipe' }).register([], () => 'made')()).toBe('made')
  })

  test.each(['first', 'pipe'])('refuses a promise in a synchronous %s, naming the plugin', (combine) => {
    const sync = hook('sync', { combine })
    plugin('eager', (on) => void on(sync).register([], () => Promise.reject(new Error('unseen'))))
    expect(always(() => errorOf(() => sync(1)).message)).toMatch(/synchronous.*"eager".*async: 'series'/)
    expect(errorOf(() => sync(1))).toBeInstanceOf(ReturnValueError)
    const collecting = hook('sync', { combine, errors: 'collect' }).register([], async () => 1)
    expect(always(() => errorOf(() => collecting(1)).errors.map(({ code }) => code))).toEqual(['INVALID_RETURN'])
  })

  test.each([
    [{ combine: 'last' }],
    [{ async: true }],
    [{ errors: 'ignore' }],
    [{ combine: 'first', async: 'parallel' }],
    [{ combine: 'pipe', async: 'parallel' }],
    [{ ties: 'first' }],
  ])('refuses the options %j', (options) => {
    expect(errorOf(() => hook('h', options))).toMatchObject({ code: 'INVALID_DEFINITION', functionName: 'h' })
  })

  test('is no plain generic', () => {
    const event = hook()
    for (const misuse of [
      () => event.fallback(() => 0),
      () => casting(event),
      () => event.register([], () => 0, { before: 1 }),
    ]) {
      expect(misuse).toThrow(DefinitionError)
    }
    expect([event.name, event.all, event.byName, event.methods]).toEqual(['hook', undefined, undefined, []])
    expect(() => dispatch().register([], String).register([], String)).toThrow('polydispatch/hooks')
    expect(() => dispatch().register([], String, { before: 'a' })).toThrow('Unknown option')
  })
})

describe('order', () => {
  test('goes by priority, then before and after, then the narrower, then registration', () => {
    const event = hook('event')
    listen(event, 'early', { after: 'late' }, [1])
    listen(event, 'wide')
    listen(event, 'narrow', {}, [t.number])
    listen(event, 'late', { before: ['absent', 'low'] })
    listen(event, 'low', { priority: -1, before: 'wide' })
    listen(event, 'high', { priority: 1, after: 'late' })
    expect(always(() => event(1))).toEqual(['high', 'narrow', 'wide', 'late', 'early', 'low'])
    expect(always(() => event.resolve(1).plugin)).toBe('high')
  })

  test('holds by way of a handler that does not apply', () => {
    const event = hook('event')
    listen(event, 'c')
    listen(event, 'b', { before: 'c' }, [t.string])
    listen(event, 'a', { before: 'b' })
    expect(event(1)).toEqual(['a', 'c'])
  })

  test('in a pipe, is not changed by a handler that does not apply', () => {
    const pipe = hook('pipe', { combine: 'pipe' })
    const shapes = { a: { kind: 'a' }, sized: { size: t.number }, big: { kind: 'a', big: true } }
    for (const [name, shape] of Object.entries(shapes))
      pipe.register([shape], (item) => ({ ...item, seen: `${item.seen} ${name}` }))
    expect(pipe({ kind: 'a', size: 1, seen: '' }).seen).toBe(' a sized')
    expect(pipe({ kind: 'a', size: 1, big: true, seen: '' }).seen).toBe(' big a sized')
    expect(pipe.explain({ kind: 'a', big: true }).winner.signature).toContain('big')
  })

  test('refuses a cycle, names its plugins, and changes nothing', () => {
    const event = hook('event')
    listen(event, 'a', { before: 'b' })
    listen(event, 'b')
    const setup = (on) => void on(event).register([], String).register([], String, { after: 'b', before: 'a' })
    expect(() => plugin('c', setup)).toThrow('"c" before "a" before "b" before "c"')
    listen(event, 'd', { before: 'e', after: 'e' })
    expect(() => listen(event, 'e')).toThrow(DefinitionError)
    expect(event(1)).toEqual(['a', 'b', 'd'])
  })

  test('reports a cycle that a parent has closed in a child', () => {
    const parent = hook('event')
    const child = parent.extend()
    listen(child, 'a', { before: 'b' })
    listen(parent, 'b', { before: 'a' })
    expect(() => child(1)).toThrow('cycle')
  })
})

describe('errors', () => {
  const modes = ['all', 'none', 'first', 'pipe'].flatMap((combine) =>
    [undefined, 'series', ...(combine === 'all' || combine === 'none' ? ['parallel'] : [])].map((async) => ({
      combine,
      async,
    })),
  )

  test.each(modes)('reach the caller unchanged, or collected: %j', async (mode) => {
    const [one, two] = [new Error('one'), new Error('two')]
    const last = vi.fn()
    const failureOf = (errors) => {
      const event = hook('build', { ...mode, errors })
      plugin('first', (on) => void on(event).register([], throwing(one)))
      plugin('second', (on) => void on(event).register([], mode.async ? () => Promise.reject(two) : throwing(two)))
      event.register([], last)
      return alwaysAwaited(() => (mode.async ? rejectionOf(event(1)) : errorOf(() => event(1))))
    }
    expect(await failureOf(undefined)).toBe(one)
    expect(last.mock.calls.length > 0).toBe(mode.async === 'parallel')
    const collected = await failureOf('collect')
    expect(collected).toBeInstanceOf(AggregateError)
    expect([collected.errors, collected.message]).toEqual([
      [one, two],
      'build: 2 handlers failed: plugin "first", plugin "second".',
    ])
    expect(last).toHaveBeenCalled()
  })

  test('in parallel, wait for every handler', async () => {
    let isDone = false
    const event = hook('event', { async: 'parallel' })
      .register([], () => Promise.reject(new Error('soon')))
      .register([], async () => {
        await tick()
        isDone = true
      })
    await rejectionOf(event())
    expect(isDone).toBe(true)
  })

  test('of a predicate or a wrap reject an async hook', async () => {
    const error = new Error('bad')
    for (const combine of ['all', 'pipe']) {
      const make = () => hook('event', { combine, async: 'series', errors: 'collect' })
      for (const event of [make().register([t.when(throwing(error))], String), make().wrap([], throwing(error))]) {
        expect(await alwaysAwaited(() => rejectionOf(event(1)))).toBe(error)
      }
    }
  })

  test('never leave a rejection that the caller cannot reach', async () => {
    const unhandled = vi.fn()
    process.on('unhandledRejection', unhandled)
    const rejecting = () => Promise.reject(new Error('lost'))
    const fill = (target) =>
      target.register([1], rejecting).register([t.number], throwing(new Error())).register([t.any], rejecting)
    const hooks = ['all', 'none'].flatMap((combine) =>
      [undefined, 'collect'].map((errors) => fill(hook('h', { combine, errors }))),
    )
    for (const call of [fill(dispatch()).all, ...hooks]) always(() => errorOf(() => call(1)).name)
    await tick()
    process.off('unhandledRejection', unhandled)
    expect(unhandled).not.toHaveBeenCalled()
  })
})

describe('members', () => {
  test('wraps go round the whole call, one inside the other', async () => {
    const event = hook('event')
      .register([], (n) => n)
      .register([], (n) => -n)
    for (const name of ['outer', 'inner']) event.wrap([t.number], ({ next }, n) => [name, ...next(n + 1)])
    expect(always(() => event(1))).toEqual(['outer', 'inner', 3, -3])
    const cached = hook('load', { combine: 'first', async: 'series' }).wrap([], ({ next }, id) =>
      id ? 'hit' : next(id).then(String),
    )
    expect(await alwaysAwaited(() => Promise.all([cached(1).then(String), cached(0)]))).toEqual(['hit', 'undefined'])
  })

  test('explain, extend, replace, unregister and freeze', () => {
    const parent = hook('event')
      .register([t.any], () => 'any')
      .register([t.string], () => 'text')
    const child = parent
      .extend()
      .register([t.string], () => 'more')
      .register([t.any], () => 'own', { replace: true })
    expect([parent('a'), child('a')]).toEqual([
      ['text', 'any'],
      ['text', 'more', 'own'],
    ])
    expect(parent.explain('a').methods.map(({ status, reason }) => `${status} ${reason}`)).toEqual([
      'won turn 1',
      'won turn 2',
    ])
    expect([parent.explain('a').outcome, parent.explain().outcome]).toEqual(['method', 'no match'])
    expect([parent.unregister([String]), parent('a'), child.all]).toEqual([true, ['any'], undefined])
    expect(() => parent.freeze().register([], String)).toThrow('frozen')
  })

  test.each(['all', 'pipe'])('a call in progress keeps its handlers: %s', async (combine) => {
    const event = hook('event', { combine, async: 'series' }).register([], () => tick().then(() => 'a'))
    const loaded = listen(event, 'b', { priority: -1 })
    const pending = event(1)
    loaded.dispose()
    listen(event, 'c', { priority: -2 })
    expect([await pending, await event(1)]).toEqual(
      combine === 'all'
        ? [
            ['a', 'b'],
            ['a', 'c'],
          ]
        : ['b', 'c'],
    )
  })

  test('audit sees no tie, and blames the handler that throws', async () => {
    const event = hook('event')
      .register([t.integer], String)
      .register([t.integer], (n) => (n > 5 ? throwing(new Error('big'))() : n))
    expect(audit(event, { seed: 1 }).findings).toEqual([])
    expect((await audit(event, { seed: 1, call: true })).findings).toMatchObject([{ kind: 'throws', args: [6] }])
    expect(audit(event, { seed: 1, covers: [t.oneOf(1, 'a')] }).findings).toMatchObject([
      { kind: 'uncovered', args: ['a'] },
    ])
  })

  test('a thousand handlers register, and a call runs only its own', () => {
    const event = hook('event', { combine: 'pipe' })
    times(1000, (n) => event.register([{ type: `k${n}` }], () => n))
    expect(event({ type: 'k777' })).toBe(777)
  })
})

test('a pipe is explained in the order that it runs, where a wider handler came before an unrelated one', () => {
  const trail = (label) => (value) => `${value} ${label}`
  const pipe = hook('p', { combine: 'pipe' })
    .register([t.string], trail('string'))
    .register([(value) => typeof value === 'string'], trail('predicate'))
    .register([/^a/], trail('a'))
  expect(pipe('a')).toBe('a a string predicate')
  expect(
    pipe
      .explain('a')
      .methods.map(({ implementation }) => implementation(''))
      .join(''),
  ).toBe(' a string predicate')
})
