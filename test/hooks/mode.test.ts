import { plugin, t } from 'polydispatch'
import { hook } from 'polydispatch/hooks'
import { describe, expect, test } from 'vitest'
import { always, alwaysAwaited, errorOf, rejectionOf } from '../support/helpers.js'

const withHandlers = (options, ...handlers) => handlers.reduce((so, run) => so.register([], run), hook('h', options))
const add = (to, name, signature, handler, options) =>
  plugin(name, (on) => void on(to).register(signature, handler, options))

describe.each([undefined, 'series'])('async: %s', (async) => {
  test('order: "registration" does not move a handler for its filter', async () => {
    const piped = (order) =>
      hook('h', { combine: 'pipe', async, order })
        .register([], (text) => `${text}a`)
        .register([t.string], (text) => `${text}b`)
    const [ranked, listed] = [piped(), piped('registration')]
    expect(await alwaysAwaited(() => Promise.all([ranked(''), listed('')]))).toEqual(['ba', 'ab'])
  })

  test('skip: "nullish" lets null pass', async () => {
    const made = (combine, skip) =>
      withHandlers(
        { combine, async, skip },
        () => null,
        (value) => `${value}!`,
        () => null,
      )
    const hooks = [made('first'), made('first', 'nullish'), made('pipe'), made('pipe', 'nullish')]
    expect(await alwaysAwaited(() => Promise.all(hooks.map((each) => each('a'))))).toEqual([null, 'a!', null, 'a!'])
    expect(await withHandlers({ combine: 'first', async, skip: 'nullish' }, () => null)()).toBeUndefined()
  })

  test('fold makes the next value from a result', async () => {
    const fold = (before, { code }, id) => `${before}>${code}@${id}`
    const piped = withHandlers(
      { combine: 'pipe', async, fold },
      () => ({ code: 'x' }),
      () => {},
      (code) => ({ code: code.length }),
    )
    expect(await alwaysAwaited(() => piped('a', 1))).toBe('a>x@1>5@1')
  })

  test('before moves only the handler that asks, also where its filter misses', async () => {
    const piped = hook('h', { combine: 'pipe', async })
    for (const name of ['a', 'b']) add(piped, name, [], (text) => text + name)
    add(piped, 'c', [t.any, true], (text) => `${text}c`, { before: 'a' })
    expect(await alwaysAwaited(() => Promise.all([piped('', true), piped('', false)]))).toEqual(['cab', 'ab'])
  })
})

test('errors: "immediate" rejects while other handlers are still at work', async () => {
  const failure = new Error('first')
  const never = () => new Promise(() => {})
  for (const failing of [
    () => Promise.reject(failure),
    () =>
      JSON.parse('1', () => {
        throw failure
      }),
  ]) {
    const racing = withHandlers(
      { async: 'parallel', errors: 'immediate' },
      never,
      () => Promise.resolve().then(never),
      failing,
    )
    expect(await alwaysAwaited(() => rejectionOf(racing()))).toBe(failure)
  }
  expect(
    await withHandlers(
      { async: 'parallel', errors: 'immediate' },
      async () => 1,
      () => 2,
    )(),
  ).toEqual([1, 2])
})

test('handlers are listed in running order, a parent’s among them', () => {
  const parent = hook('h')
  const child = parent.extend()
  expect([parent.hasHandlers, child.hasHandlers, child.handlers]).toEqual([false, false, []])
  const first = add(parent, 'a', [], () => 'a')
  expect(child.hasHandlers).toBe(true)
  add(child, 'b', [], () => 'b')
  add(child, 'c', [], () => 'c', { before: 'a' })
  expect(child.handlers.map((handler) => handler.plugin)).toEqual(['c', 'a', 'b'])
  expect(always(() => child())).toEqual(['c', 'a', 'b'])
  first.dispose()
  expect(parent.hasHandlers).toBe(false)
})

test('unregister with a handler removes that one alone', () => {
  const mine = () => 'mine'
  const listed = withHandlers({}, () => 'other', mine)
  expect([listed.unregister([], mine), listed.unregister([], mine), listed()]).toEqual([true, false, ['other']])
})

test.each([
  { order: 'narrowest' },
  { combine: 'first', skip: null },
  { skip: 'nullish' },
  { combine: 'first', fold: String },
  { combine: 'pipe', fold: 1 },
  { async: 'series', errors: 'immediate' },
])('refuses %j', (options) => {
  expect(errorOf(() => hook('h', options)).code).toBe('INVALID_DEFINITION')
})

test('a long pipe follows a tag that its handlers change, and reads it only a few times', () => {
  const pipe = hook('pipe', { combine: 'pipe', order: 'registration' })
  let reads = 0
  const tagged = (n, seen) => ({
    seen,
    get step() {
      reads++
      return n
    },
  })
  for (let n = 0; n < 300; n++) {
    pipe.register([{ step: n }], ({ seen }) => tagged({ 7: 200, 200: 3 }[n], [...seen, n]))
    if (n === 100) pipe.register([], ({ seen }) => void seen.push('every call'))
  }
  for (let round = 0; round < 50; round++) {
    reads = 0
    expect(pipe(tagged(7, [])).seen).toEqual([7, 'every call', 200])
    expect(reads).toBeLessThan(10)
  }
})

test('a mode that cannot be is refused with what can', () => {
  expect(errorOf(() => hook('h', { async: 'parallel', errors: 'some' })).message).toContain('"collect" or "immediate"')
  const converting = (on) => void on(hook('h')).convert(t.string, t.number, Number)
  expect(errorOf(() => plugin('converting', converting)).message).toContain('A hook has no conversions.')
})

test('a wrap that a call misses is not taken for a handler', () => {
  const names = withHandlers({}, () => 'a').wrap([t.string], ({ next }, text) => [text, ...next(text)])
  expect(always(() => [names(1), names('wrap')])).toEqual([['a'], ['wrap', 'a']])
})

test("a pipe prepares each handler's arguments from the value so far", () => {
  const pipe = hook('h', { combine: 'pipe', order: 'registration' })
    .register([t.string.transform(Number), t.number.default(2)], (n, by) => `${n * by}`)
    .register([t.string.transform((text) => [...text])], (digits) => digits.join('-'))
  expect(always(() => [pipe('21'), pipe('4', 30)])).toEqual(['4-2', '1-2-0'])
})
