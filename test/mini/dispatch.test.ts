import * as fc from 'fast-check'
import * as main from 'polydispatch'
import * as t from 'polydispatch/mini'
import { argumentsFor, audit } from 'polydispatch/testing'
import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { Animal, always, Dog, errorOf, times } from '../support/helpers.js'

const list = (...args) => args

test.each([
  ['any', t.any, undefined],
  ['string', t.string, 'a', 1],
  ['number', t.number, Number.NaN, '1'],
  ['finite', t.finite, 0.5, Number.NaN],
  ['integer', t.integer, 1, 0.5],
  ['bigint', t.bigint, 1n, 1],
  ['boolean', t.boolean, false, 0],
  ['symbol', t.symbol, Symbol.iterator, 'a'],
  ['function', t.function, String, {}],
  ['object', t.object, {}, []],
  ['iterable', t.iterable, 'a', {}],
  ['of', t.of({ a: String }), { a: 'a' }, { a: 1 }],
  ['oneOf', t.oneOf(1, 'a'), 'a', 2],
  ['enum', t.enum({ A: 0, 0: 'A' }), 0, 'A'],
  ['union', t.union(Date, null), null, undefined],
  ['and', t.and(Animal, { legs: 4 }), new Dog(), { legs: 4 }],
  ['not', t.not(null), 0, null],
  ['array', t.array(t.number), [1], ['a']],
  ['set', t.set(t.number), new Set([1]), new Set(['a'])],
  ['map', t.map(t.string, t.number), new Map([['a', 1]]), new Map([[1, 1]])],
  ['record', t.record(t.number), { a: 1 }, { a: 'a' }],
  ['exact', t.exact({ a: 1 }), { a: 1 }, { a: 1, b: 2 }],
  ['instanceOf', t.instanceOf(Animal), new Dog(), {}],
  ['subclassOf', t.subclassOf(Animal), Dog, Date],
  ['when', t.when((n) => n > 1), 2, 1],
  ['matching', t.matching(/^a/), 'ab', 'ba'],
  ['tuple', t.tuple(t.string, t.rest(t.number)), ['a', 1, 2], ['a', 'b']],
  ['schema', t.schema(z.string()), 'a', 1],
  ['lazy', t.lazy((self) => t.array(self)), [[[]]], [[1]]],
  ['min and lt', t.lt(t.min(t.number, 0), 1), 0, 1],
  ['gt and max', t.max(t.gt(t.number, 0), 1), 1, 0],
  ['nonEmpty', t.nonEmpty(t.string), 'a', ''],
  ['minLength', t.minLength(t.array(t.any), 2), [1, 2], [1]],
  ['maxLength', t.maxLength(t.string, 1), '😀', 'ab'],
  ['where', t.where(t.string, (text) => text.startsWith('a')), 'a', 1],
  ['optional', { a: t.optional(t.number) }, {}, { a: 'a' }],
])('%s works in both entries', (_, pattern, good, ...bad) => {
  for (const { dispatch } of [t, main]) {
    const generic = dispatch()
      .register([pattern], () => true)
      .fallback(() => false)
    expect(always(() => [good, ...bad].map((value) => generic(value)))).toEqual([true, ...bad.map(() => false)])
  }
  expect([good, ...bad].map((value) => t.test(pattern, value))).toEqual([true, ...bad.map(() => false)])
})

test('defaults, transforms and schemas change what the implementation gets, also from main-entry patterns', () => {
  const generic = t
    .dispatch()
    .register(
      [t.transform(t.string, Number), { size: t.withDefault(t.integer, 3) }, t.withDefault(t.min(t.integer, 1), 1)],
      list,
    )
    .register([t.schema(z.string().trim())], list)
    .register([main.t.boolean.transform(String), main.t.number.default(0)], list)
  expect(always(() => [generic('2', {}), generic(' a '), generic(true)])).toEqual([
    [2, { size: 3 }, 1],
    ['a'],
    ['true', 0],
  ])
  expect(errorOf(() => generic.register([t.withDefault(t.integer, 'a')], list)).code).toBe('INVALID_DEFINITION')
})

test('ties, extra, priority, when and this work as in the main entry', () => {
  const generic = t
    .dispatch('f', { ties: 'last', extra: 'pass' })
    .register([0, t.number], () => 'first')
    .register([t.number, 0], () => 'last')
    .register([t.any], () => 'urgent', { priority: 1, when: (value) => value === 9 })
    .register([t.string], function (_, more) {
      return [this, more]
    })
  expect(always(() => [generic(0, 0), generic(9, 0), generic.call('me', 'a', 1)])).toEqual([
    'last',
    'urgent',
    ['me', 1],
  ])
  expect(generic.exhaustive()).toBe(generic)
})

test('singledispatch looks at the first argument, and follows later methods', () => {
  const format = t.singledispatch(function format(value, _digits) {
    return `${value}`
  })
  expect([format.name, format.length, always(() => format(1.25, 1))]).toEqual(['format', 2, '1.25'])
  format.register(Number, (value, digits) => value.toFixed(digits))
  expect(format(1.25, 1)).toBe('1.3')
})

test('errors have the main entry’s classes, and one line', () => {
  const power = t.dispatch('power').register([0, t.number], list).register([t.number, 0], list)
  const nested = t.dispatch().register([t.lazy((self) => t.array(self))], list)
  const cyclic = []
  cyclic.push(cyclic)
  for (const [call, kind, message] of [
    [() => power('a', new Date()), main.NoMatchError, 'power(string, Date) matches no signature.'],
    [() => power(0, 0), main.AmbiguousMatchError, 'power(number, number) is ambiguous.'],
    [() => power.register([0, Number], list), main.DuplicateSignatureError, 'power already has this signature.'],
    [() => nested(cyclic), main.LimitError, 'A value is cyclic, or more than 500 levels deep in a recursive pattern.'],
  ]) {
    expect(errorOf(call)).toBeInstanceOf(kind)
    expect(errorOf(call).message).toBe(message)
  }
})

test.each([[(n) => n > 0], [/a/], [[t.number]], [z.string()]])('the shorthand %s needs its builder', (pattern) => {
  expect(errorOf(() => t.dispatch().register([pattern], list)).message).toContain('use when, matching, tuple or schema')
})

test('the testing entry works on its generics', () => {
  const power = t.dispatch('power').register([0, t.number], list).register([t.number, 0], list)
  expect(audit(power, { seed: 1 }).findings).toMatchObject([{ kind: 'ambiguous', args: [0, 0] }])
  expect(fc.sample(argumentsFor(power), 50).every((args) => args.some((arg) => arg === 0))).toBe(true)
})

test('it never generates code', () => {
  const generating = vi.spyOn(globalThis, 'Function')
  const generic = t.dispatch().register([{ kind: 'a', items: t.array(t.integer) }], () => 1)
  for (let call = 0; call < 50_000; call++) generic({ kind: 'a', items: [call] })
  expect(generating).not.toHaveBeenCalled()
  generating.mockRestore()
})

test('the first call on a tag reads the value a few times, however many tags there are', () => {
  const generic = times(2000, (kind) => kind).reduce((so, kind) => so.register([{ kind }], () => kind), t.dispatch())
  let reads = 0
  expect(
    generic({
      get kind() {
        return ++reads && 1234
      },
    }),
  ).toBe(1234)
  expect(reads).toBeLessThan(10)
})

test('takes options without a name, a guard with its names, and a tuple as one list', () => {
  const first = t
    .dispatch({ ties: 'first' })
    .register([t.number], () => 'small', { when: [(n) => n < 5, 'is small'] })
    .register([t.number], () => 'odd', { when: (n) => n % 2 === 1 })
    .register([t.tuple([t.string, t.optional(t.optional(t.number))])], () => 'pair')
  expect(always(() => [first.name, first(3), first(7), first(['a']), first(['a', 1])])).toEqual([
    'generic',
    'small',
    'odd',
    'pair',
    'pair',
  ])
})

test('prepares what is deep in a pattern, hot or cold, however long the call', () => {
  const total = t
    .dispatch()
    .register([t.array({ n: t.withDefault(t.number, 2) })], (items) => items.map(({ n }) => n))
    .register([t.rest(t.number)], (...numbers) => numbers.length)
  expect(always(() => [total([{}, { n: 1 }]), total(...times(40, Number))])).toEqual([[2, 1], 40])
})

test('registers a pattern that names one declared later', () => {
  const size = t
    .dispatch()
    .register([t.array(t.string)], () => 'words')
    .register([t.array(t.lazy(() => later))], () => 'counts')
  const later = t.integer
  expect([size(['a']), size([1])]).toEqual(['words', 'counts'])
})

test.each([
  [() => t.matching('a'), 'The argument of t.matching must be a RegExp'],
  [() => t.schema({}), 'The argument of t.schema must be a Standard Schema'],
])('a builder refuses the wrong thing: %#', (build, message) => {
  expect(errorOf(build).message).toContain(message)
})
