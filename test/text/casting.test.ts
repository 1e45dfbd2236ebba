import { CastError, checked, conversion, dispatch, LimitError, t } from 'polydispatch'
import { autocast, casting, guess, parseLiteral } from 'polydispatch/text'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { errorOf, permutations, times } from '../support/helpers.js'

const reader = (pattern) => casting(checked([t.of(pattern).named('x')], (value) => value))
const utc = (text) => new Date(`${text}Z`)
const day = utc('2024-03-04T00:00')

describe('reads', () => {
  test.each(
    [
      [t.string, { '007': '007', '1e3': '1e3', ' x ': ' x ', '': '', null: 'null' }],
      [
        t.integer,
        {
          ' 7 ': 7,
          '+7': 7,
          '−7': -7,
          '007': 7,
          '1_000': 1000,
          '1e3': 1000,
          '0x1F': 31,
          '-0b11': -3,
          '3.0': 3,
          '-0': 0,
          '1e30': 1e30,
        },
      ],
      [
        t.bigint,
        { '9007199254740993': 9007199254740993n, '−1_0': -10n, '1e3': 1000n, '0x1F': 31n, '3.0': 3n, '007': 7n },
      ],
      [
        t.number,
        {
          '.5': 0.5,
          '5.': 5,
          '1e-3': 0.001,
          '1_0.2_5': 10.25,
          '0x1F': 31,
          '0.1234567890123456789': 0.12345678901234568,
        },
      ],
      [
        t.boolean,
        { true: true, FALSE: false, Yes: true, no: false, y: true, N: false, on: true, Off: false, 1: true, 0: false },
      ],
      [
        Date,
        {
          '2024-03-04': day,
          '2024/03/04': day,
          '4 Mar 2024': day,
          'March 4, 2024': day,
          20240304: day,
          '2024-03': utc('2024-03-01T00:00'),
          '2024-03-04T10:30': utc('2024-03-04T10:30'),
          '2024-03-04 10:30:15.25': utc('2024-03-04T10:30:15.250'),
          '2024-03-04T10:30:00+02:00': utc('2024-03-04T08:30'),
          '2024-03-04T10:30-0130': utc('2024-03-04T12:00'),
          'Mon, 04 Mar 2024 10:30:00 GMT': utc('2024-03-04T10:30'),
          'Monday, 04-Mar-24 10:30:00 GMT': utc('2024-03-04T10:30'),
          'Mon Mar  4 10:30:00 2024': utc('2024-03-04T10:30'),
          'March 4, 2024 12:05 am': utc('2024-03-04T00:05'),
          '0050-01-01': utc('0050-01-01T00:00'),
        },
      ],
      [
        t.oneOf('asc', 'Ab', 'aB', '', 2, 3n, null),
        { asc: 'asc', ASC: 'asc', aB: 'aB', '': '', 2: 2, '02': 2, 3: 3n, null: null, None: null },
      ],
      [t.oneOf(true), { yes: true }],
      [t.array(t.integer), { '1,2': [1, 2], '1, 2': [1, 2], '[1, 2]': [1, 2], '(1, 2)': [1, 2], 1: [1], '[]': [] }],
      [
        t.array(t.string),
        { a: ['a'], 'a,007': ['a', '007'], '["a,b"]': ['a,b'], '[a, 007]': ['a', '007'], '(a)': ['(a)'] },
      ],
      [t.array({ a: t.number, b: t.number }), { '{"a":1,"b":2}': [{ a: 1, b: 2 }] }],
      [t.set(t.integer), { '1,1,2': new Set([1, 2]), '[1]': new Set([1]) }],
      [
        { at: Date, n: t.bigint, tags: t.set(t.string) },
        { "{'at': '2024-03-04', 'n': 1, 'tags': ('a',)}": { at: day, n: 1n, tags: new Set(['a']) } },
      ],
      [t.record(t.boolean), { '{"a": True}': { a: true } }],
      [t.map(t.string, t.number), { '{"a": 1}': new Map([['a', 1]]) }],
      [[t.number, Date], { '(1, "2024-03-04")': [1, day] }],
      [t.lazy((self) => t.union(t.integer, t.array(self))), { 1: 1, '[1, [2]]': [1, [2]] }],
      [URL, { 'https://example.com/a': new URL('https://example.com/a') }],
      [z.coerce.number(), { 5: 5 }],
      [z.string(), { '': '' }],
      [(text) => text.length === 3, { '007': '007' }],
      [t.any, { '007': '007' }],
      [t.union(t.string, t.boolean, t.integer), { 1: 1, on: true, x: 'x' }],
    ].flatMap(([pattern, forms]) => Object.entries(forms).map(([text, value]) => [t.of(pattern), text, value])),
  )('%s from %j', (pattern, text, value) => {
    expect(reader(pattern)(text)).toEqual(value)
    expect(reader(pattern).byName(new URLSearchParams({ x: text }))).toEqual(value)
  })
})

describe('refuses, naming the parameter, the text and the cause', () => {
  test.each(
    [
      [
        t.number,
        {
          '12px': '',
          NaN: '',
          Infinity: '',
          '1e999': 'out of range',
          '1e-999': 'out of range',
          '1,5': 'comma',
          '1,000': 'comma',
          '9007199254740993': 'lose digits',
          '1__0': '',
          _1: '',
          '.': '',
          '0x': '',
        },
      ],
      [
        t.integer.default(1),
        {
          3.5: 'whole number',
          junk: '',
          '1.0000000000000000001': 'whole number',
          '12345678901234567000': 'lose digits',
        },
      ],
      [t.integer.min(0), { '-01': 'integer >= 0' }],
      [t.bigint, { 3.5: 'whole number' }],
      [t.boolean, { maybe: 'true or false', 2: 'true or false' }],
      [
        Date,
        {
          '03/04/2024': 'either way round',
          '2023-02-30': 'no such day',
          '2024-13-01': 'no such day',
          '2024-03-04T25:00': 'no such time',
          '4 Foo 2024': 'no such day',
          'Xyz, 4 Mar 2024': 'weekday',
          5: 'Write it as',
        },
      ],
      [t.oneOf('Ab', 'aB'), { ab: 'one of' }],
      [t.oneOf('photo', 'video'), { phto: 'Did you mean "photo"?' }],
      [{ a: t.number }, { '{a': 'position 1', a: 'JSON' }],
      [t.array(t.integer), { '[1, 2': 'position 5' }],
      [URL, { '/a': 'absolute URL' }],
    ].flatMap(([pattern, forms]) => Object.entries(forms).map(([text, cause]) => [t.of(pattern), text, cause])),
  )('%s from %j', (pattern, text, cause) => {
    const { code, message } = errorOf(() => reader(pattern)(text))
    expect(code).toBe('NO_MATCH')
    for (const part of ['x: expected', JSON.stringify(text), cause]) expect(message).toContain(part)
  })
})

describe('casting', () => {
  test('treats blank text as absent, except for a string', () => {
    for (const pattern of [t.number, t.boolean, t.of(Date), t.array(t.string), t.oneOf('a'), t.of(z.coerce.number())]) {
      for (const blank of ['', ' ']) {
        expect(errorOf(() => reader(pattern)(blank)).candidates[0].mismatches[0].reason).toBe('missing')
        expect(reader(pattern.optional())(blank)).toBeUndefined()
      }
    }
    expect([reader(t.number.default(5))(''), reader(t.string.default('a'))('')]).toEqual([5, ''])
  })

  test('takes repeated keys for a list, and refuses them for anything else', () => {
    const byQuery = (pattern, query) => reader(pattern).byName(new URLSearchParams(query))
    expect(['x=1&x=2', 'x[]=1&x[]=2', 'x[]=1'].map((query) => byQuery(t.array(t.integer), query))).toEqual([
      [1, 2],
      [1, 2],
      [1],
    ])
    expect(byQuery(t.array(t.string), 'x=a,b&x=c')).toEqual(['a,b', 'c'])
    expect(reader(t.array(t.integer)).byName({ x: ['1', 2] })).toEqual([1, 2])
    for (const pattern of [t.integer, t.string, t.any]) expect(() => byQuery(pattern, 'x=1&x=1')).toThrow('repeated')
  })

  test('prefers the earlier reading, in any registration order', () => {
    const patterns = [1, t.integer, t.bigint, t.number, t.boolean, t.array(t.integer), t.string]
    for (const [index, pattern] of patterns.entries()) {
      for (const order of permutations([
        [pattern, 'narrower'],
        ...patterns.slice(index + 1, index + 4).map((wider) => [wider, 'wider']),
      ])) {
        expect(
          casting(order.reduce((generic, [each, result]) => generic.register([each], () => result), dispatch()))('1'),
        ).toBe('narrower')
      }
    }
  })

  test('reports a real tie, but blames text that only differs in case from two choices', () => {
    const generic = casting(
      dispatch()
        .register(['Ab'], () => 0)
        .register(['aB'], () => 1)
        .register([t.integer.min(0)], () => 2)
        .register([t.integer.max(0)], () => 3),
    )
    expect([generic('aB'), errorOf(() => generic('ab')).code, errorOf(() => generic('0')).code]).toEqual([
      1,
      'NO_MATCH',
      'AMBIGUOUS_MATCH',
    ])
  })

  test('passes other values on, and uses conversions, wraps and the fallback', () => {
    class Money {}
    const isShort = vi.fn((text) => text.length < 3)
    const generic = dispatch({ conversions: [conversion(/^\$/, Money, () => new Money())] })
      .register([t.integer, t.rest(t.integer)], (...terms) => terms.reduce((a, b) => a + b))
      .register([Money], () => 'money')
      .register([t.string.where(isShort), null], () => 'short')
      .wrap([t.integer, t.integer], ({ next }, a, b) => -next(a, b))
      .fallback((...args) => args)
    expect(casting(generic)('a', 'null')).toBe('short')
    expect(isShort).toHaveBeenCalledTimes(1)
    expect([['3', 4], ['$5'], ['x']].map((args) => casting(generic)(...args))).toEqual([-7, 'money', ['x']])
    generic.wrap([t.rest(t.any)], ({ next }, ...args) => [next(...args)], { priority: 1 })
    expect(casting(generic)('1', '2', '3')).toEqual([6])
  })

  test('runs a wrap whatever it calls its parameters, when the text comes by position', () => {
    const generic = dispatch().register([t.integer.named('id')], (id) => id)
    generic.wrap([t.integer.named('n')], ({ next }, n) => -next(n))
    expect([casting(generic)('3'), generic(3)]).toEqual([-3, -3])
  })

  test('reads FormData, skips blank fields of other overloads, and refuses unknown names', () => {
    const find = casting(
      dispatch()
        .register([t.integer.named('id')], (id) => id)
        .register([t.string.nonEmpty().named('name')], (name) => name),
    )
    const form = new FormData()
    form.append('id', '')
    form.append('name', '007')
    expect([find.byName(form), find.byName({ id: '007', name: '' })]).toEqual(['007', 7])
    expect(() => find.byName({ nme: 'a' })).toThrow('Did you mean "name"?')
    expect(() => find.byName('id=1')).toThrow('must be a record')
  })

  test('keeps __proto__ an ordinary key', () => {
    const value = reader({ at: Date, n: t.number.default(1) })('{"__proto__": {"polluted": 1}, "at": "2024-03-04"}')
    expect(Object.keys(value)).toEqual(['__proto__', 'at', 'n'])
    expect(value.polluted).toBeUndefined()
    expect(errorOf(() => reader(t.any).byName(new URLSearchParams('__proto__[]=1'))).code).toBe('NO_MATCH')
  })
})

describe('parseLiteral', () => {
  test.each([
    ['[1, 2, (3, 4)]', [1, 2, [3, 4]]],
    ['None', null],
    ['{1, 2}', new Set([1, 2])],
    ["\ufeff{'a': True, 1: (), 'b': (1,), 'c': (1),}\r\n", { a: true, 1: [], b: [1], c: 1 }],
    [String.raw`'\x41\u0042\U0001F600\101\'"\d'`, 'AB😀A\'"\\d'],
    [
      '[9007199254740991, 9007199254740993, -0x20000000000001, 1_0, .5, +1]',
      [9007199254740991, 9007199254740993n, -9007199254740993n, 10, 0.5, 1],
    ],
  ])('reads %s', (text, value) => {
    expect(parseLiteral(text)).toEqual(value)
  })

  test.each([
    ['', 0],
    ['[1, 2', 5],
    ['1 + 1', 2],
    ['process.exit()', 0],
    ['007', 0],
    ['[,]', 1],
    ['"a', 2],
    ['"\\u12"', 1],
    ['"\\UFFFFFFFF"', 1],
    ['{[]: 1}', 1],
    ['{1, 2: 3}', 5],
    [5, 0],
  ])('refuses %j at %i', (text, position) => {
    expect(errorOf(() => parseLiteral(text))).toBeInstanceOf(CastError)
    expect(errorOf(() => parseLiteral(text))).toMatchObject({ code: 'INVALID_TEXT', position })
  })
})

test.each([
  [2 ** 20, (size) => parseLiteral(`"${'a'.repeat(size - 2)}"`)],
  [2 ** 20, (size) => reader(t.string)('a'.repeat(size))],
  [2 ** 20, (size) => guess('a'.repeat(size))],
  [256, (size) => parseLiteral('['.repeat(size) + ']'.repeat(size))],
  [256, (size) => reader(t.lazy((self) => t.set(self)))('['.repeat(size) + ']'.repeat(size))],
  [10_000, (size) => parseLiteral('9'.repeat(size))],
  [10_000, (size) => reader(t.bigint)(`1e${size - 1}`)],
  [1000, (size) => parseLiteral(`{${times(size, (key) => `${key}: 0`)}}`)],
])('input of size %i is read, and any more is a LimitError (%#)', (limit, read) => {
  expect(read(limit)).toBeDefined()
  expect(errorOf(() => read(limit + 1))).toBeInstanceOf(LimitError)
  expect(errorOf(() => read(limit + 1)).limit).toBe(limit)
})

test('guess casts only where nothing is lost', () => {
  expect(
    ['true', 'True', 'FALSE', 'null', 'None', '-1.50', '1e3', '[1]', "'a'", '9007199254740993'].map(guess),
  ).toEqual([true, true, false, null, null, -1.5, 1000, [1], 'a', 9007199254740993n])
  const kept = [
    '007',
    '+15551234',
    '1e999',
    '2024-01-02',
    '',
    'yes',
    '0x1F',
    '(555)',
    '[1e999]',
    '[oops',
    '0.12345678901234567890',
    ' 1',
  ]
  expect(kept.map(guess)).toEqual(kept)
})

test('a script adds "3" and "4" by declaration, by guessing, or by a converter', () => {
  const add = (a, b) => a + b
  const hex = t.string.transform((text) => Number.parseInt(text, 16))
  expect([
    casting(checked([t.number, t.number], add))('3', '4'),
    autocast(add)('3', 4),
    casting(checked([hex, hex], add))('3', '4'),
  ]).toEqual([7, 7, 7])
  expect([autocast(add).name, autocast(add).length]).toEqual(['add', 2])
})

test.each([[null], ['x=1'], [[1, 2]], [['x1']], [new Map([[1, 2]])], [new Set(['x'])]])(
  'byName refuses the source %o',
  (source) => {
    expect(errorOf(() => reader(t.integer).byName(source)).code).toBe('INVALID_DEFINITION')
  },
)
