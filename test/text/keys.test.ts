// Requests and forms as people really send them.
import { checked, DefinitionError, dispatch, t } from 'polydispatch'
import { handler } from 'polydispatch/http'
import { casting } from 'polydispatch/text'
import qs from 'qs'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { always, errorOf, times } from '../support/helpers.js'

const FORM = 'application/x-www-form-urlencoded'

/** The value that a parameter `x` gets, or the status and detail of the refusal. */
async function sent(pattern, query, { name = 'x', options, params, ...init } = {}) {
  let value: unknown
  const generic = checked([t.of(pattern).named(name)], (given) => {
    value = given
  })
  const response = await handler(generic, options)(new Request(`http://localhost/?${query}`, init), { params })
  return response.ok ? value : `${response.status} ${(await response.json()).detail}`
}

const posted = (pattern, body, type = 'application/json', more = {}) =>
  sent(pattern, '', { method: 'POST', body, headers: { 'content-type': type }, ...more })

const reader = (pattern, options) =>
  casting(
    checked([t.of(pattern).named('x')], (value) => value),
    options,
  )

const either = t.union(t.string, t.integer)
const integers = t.array(t.integer)

describe('a query or form', () => {
  test.each(
    [
      [t.union(t.string, null), { 'x=none': 'none', 'x=NULL': 'NULL', 'x=null': null, 'x=None': null }],
      [t.union(t.integer, null), { 'x=NULL': null }],
      [t.union('auto', t.string), { 'x=Auto': 'Auto' }],
      [
        integers,
        {
          'x[0]=3&x[1]=4': [3, 4],
          'x[10]=4&x[9]=3': [3, 4],
          'x[99999999999999999999]=1': [1],
          'x=&x=1&x=2': [1, 2],
          'x[]=1&x[]=': [1],
          'x[]=': [],
          'x=&x[0]=1': [1],
          'x=100,200': [100, 200],
          'x=01,002': [1, 2],
        },
      ],
      [
        t.array(t.string),
        {
          'x=[wip] title': ['[wip] title'],
          'x=[wip] a&x=b': ['[wip] a', 'b'],
          'x=&x=a': ['', 'a'],
          'x=1,000': ['1', '000'],
        },
      ],
      [t.set(t.integer), { 'x={1, 2}': new Set([1, 2]), 'x[0]=1': new Set([1]) }],
      [[t.integer, Date], { 'x[1]=1970-01-01&x[0]=1': [1, new Date(0)] }],
      [
        { state: t.oneOf('open'), pageSize: t.integer.default(5) },
        {
          'x[state]=OPEN&x[pageSize]=': { state: 'open', pageSize: 5 },
          'x.state=open&x.page_size=1&x.more=2': { state: 'open', pageSize: 1, more: '2' },
        },
      ],
      [
        { id: either, on: t.boolean },
        { 'x[id]=7&x[on]': { id: 7, on: true }, 'x[id]=a&x[on]=0&x[on]=1': { id: 'a', on: true } },
      ],
      [
        t.array({ qty: t.integer, note: t.string.optional() }),
        {
          'x[0][qty]=2': [{ qty: 2 }],
          'x[0].qty=2': [{ qty: 2 }],
          'x[qty]=2': [{ qty: 2 }],
          'x[][qty]=1&x[][note]=a&x[][qty]=2': [{ qty: 1, note: 'a' }, { qty: 2 }],
        },
      ],
      [t.record(t.integer), { 'x[17]=2&x[42]=1': { 17: 2, 42: 1 } }],
      [t.map(t.integer, t.boolean), { 'x[17]=yes': new Map([[17, true]]) }],
      [t.any, { 'x[a][0]=1&x[b][]=2': { a: ['1'], b: ['2'] }, x: '' }],
      [t.and({ a: t.integer }, { b: t.boolean }), { 'x[a]=1&x[b]=no': { a: 1, b: false } }],
      [t.boolean.default(false), { x: true, 'x=': false, 'x=0&x=1': true, 'x=true&x=false': true, 'x=&x=on': true }],
      [t.integer.default(3), { x: 3, 'x=&x=4': 4 }],
      [t.number, { 'x=1,234.5': 1234.5, 'x=-1,234,567': -1234567, 'x=12,34,567': 1234567 }],
      [t.union(t.integer, integers), { 'x=100,200,300': [100, 200, 300] }],
      [z.number().default(5), { '': 5, 'x=': 5, 'x=7': 7 }],
      [z.string().optional(), { '': undefined, 'x=7': '7' }],
      [z.coerce.string().default('a'), { '': 'a' }],
      [z.union([z.number(), z.string()]), { 'x=5': '5' }],
      [z.array(z.string()), { 'x=a': ['a'], 'x=a&x=b': ['a', 'b'] }],
      [z.array(z.number()), { 'x=1&x=2': [1, 2] }],
      [z.boolean(), { x: true }],
      [
        z.object({ n: z.int(), on: z.boolean() }),
        { 'x[n]=1&x[on]=no': { n: 1, on: false }, 'x={"n":1,"on":true}': { n: 1, on: true } },
      ],
    ].flatMap(([pattern, forms]) => Object.entries(forms).map(([query, value]) => [query, value, pattern])),
  )('reads %s as %o', async (query, value, pattern) => {
    expect(await sent(pattern, query)).toEqual(value)
    expect(await posted(pattern, query, FORM)).toEqual(value)
  })

  test.each(
    [
      [
        t.array(t.number),
        {
          'x=1,000': 'ambiguous',
          'x=5,1,000': 'ambiguous',
          'x=1,034.5': 'ambiguous',
          'x=1&x=&x=3': 'x[1]: missing',
          'x[0]=1&x[1]=1,5': 'x[1]: expected number, got "1,5". The comma',
        },
      ],
      [t.array(t.string), { 'x=["a","b"': 'position 8' }],
      [t.number, { 'x=1,23.5': 'comma', 'x=1.234,5': 'comma', 'x[a]=1': 'expected number, got object' }],
      [t.boolean, { 'x=1&x=1': 'repeated', 'x=0&x=1&x=1': 'repeated' }],
      [t.string, { 'x=&x=a': 'repeated' }],
      [t.any, { 'x[a][b]=1&x[a]=2': 'both as a value' }],
      [t.record(t.any), { 'x[a]=1&x[a]=2': 'repeated' }],
      [t.map(t.integer, t.any), { 'x[1]=a&x[01]=b': 'the same one' }],
      [z.coerce.string(), { '': 'x: missing' }],
      [z.number().min(3), { 'x=1': '>=3', 'x=a': 'received string' }],
      [Date, { 'x=2024-03-04T10:00:00+02:00': 'has become a space' }],
    ].flatMap(([pattern, forms]) => Object.entries(forms).map(([query, cause]) => [query, cause, pattern])),
  )('refuses %s: %s', async (query, cause, pattern) => {
    const answer = await sent(pattern, query)
    expect([answer.slice(0, 3), answer]).toEqual(['400', expect.stringContaining(cause)])
  })

  test('lets no key reach a prototype', async () => {
    const value = await sent(
      t.object,
      'x[__proto__][polluted]=1&x[constructor][prototype][polluted]=1&__proto__[polluted]=1',
    )
    expect([Object.keys(value), value.polluted, {}.polluted]).toEqual([
      ['__proto__', 'constructor'],
      undefined,
      undefined,
    ])
  })

  test('reads a name in another style, unless that is unclear', async () => {
    for (const key of ['page_size', 'PageSize', 'page-size'])
      expect(await sent(t.integer, `${key}=2`, { name: 'pageSize' })).toBe(2)
    expect(await sent(t.string.default('own'), '_method=PUT', { name: 'method' })).toBe('own')
    expect(await sent(t.integer, 'a.b=2', { name: 'a.b' })).toBe(2)
    const both = casting(
      checked([t.integer.named('pageSize').default(0), t.integer.named('page_size').default(0)], (...args) => args),
    )
    expect(both.byName({ page_size: '1' })).toEqual([0, 1])
    expect(() => both.byName({ PAGESIZE: '1' })).toThrow('could mean "pageSize" or "page_size"')
  })

  test('blames the overload that has a blank field', async () => {
    const find = dispatch()
      .register([t.integer.named('id')], String)
      .register([t.number.named('price'), t.string.named('unit')], String)
    const { errors } = await (await handler(find)(new Request('http://localhost/?price='))).json()
    expect(errors.map(({ name }) => name)).toEqual(['price', 'unit'])
  })

  test('takes one file for a list of them', async () => {
    const body = new FormData()
    body.append('x', new File(['a'], 'a.txt'))
    expect((await sent(t.array(File), '', { method: 'POST', body })).map(({ name }) => name)).toEqual(['a.txt'])
  })

  test('reads what qs has already parsed', () => {
    const read = reader({ lines: t.array({ qty: t.integer }), code: either, on: t.boolean })
    const parsed = qs.parse('x[lines][0][qty]=1&x[lines][50][qty]=2&x[code]=007&x[on]=0&x[on]=1')
    expect(always(() => read.byName(parsed))).toEqual({ lines: [{ qty: 1 }, { qty: 2 }], code: '007', on: true })
  })

  test('does not hand a schema that coerces a missing value, in any place', () => {
    const generic = checked(
      [t.of(z.coerce.string()).named('a'), t.string.named('b'), t.of(z.number().default(5)).named('c')],
      (...args) => args,
    )
    for (const { byName } of [generic, casting(generic)]) {
      expect(always(() => byName({ a: 1, b: 'b' }))).toEqual(['1', 'b', 5])
      expect(errorOf(() => byName({ b: 'b' })).candidates[0].mismatches).toMatchObject([
        { name: 'a', reason: 'missing' },
      ])
    }
  })
})

describe('JSON', () => {
  test.each([
    [either, '"0042"', '0042'],
    [t.array(either), '["0042"]', ['0042']],
    [t.union(t.string, null), '"null"', 'null'],
    [t.integer, '"42"', 42],
    [t.number, '100000000000000000000', 1e20],
    [t.number, '123456789012345680000', 1.2345678901234568e20],
    [{ n: t.integer }, '{"n": 100000000000000000000}', { n: 1e20 }],
    [t.bigint, '9007199254740993', 9007199254740993n],
    [t.integer.default(1), '""', 1],
  ])('gives %s for %s', async (pattern, json, value) => {
    for (const type of ['application/json', FORM, 'text/plain'])
      expect(await posted(pattern, `{"x": ${json}}`, type)).toEqual(value)
  })

  test('goes to the overload that it fits as it is', async () => {
    const find = dispatch()
      .register([t.integer.named('pin')], () => 'integer')
      .register([t.string.named('pin')], () => 'string')
    expect(
      await (await handler(find)(new Request('http://localhost/', { method: 'POST', body: '{"pin":"0042"}' }))).json(),
    ).toBe('string')
  })

  test.each([
    [t.number, '1e999'],
    [t.any, '[-1e999]'],
    [t.number, '1e-999'],
    [t.number, `0.${'0'.repeat(400)}1`],
    [t.number, '9007199254740993'],
    [{ n: t.integer }, '{"n": "1"}'],
  ])('is refused for %s: %s', async (pattern, json) => {
    expect(await posted(pattern, `{"x": ${json}}`)).toMatch(/^400/)
  })

  test.each([
    ['x', 'application/xml'],
    ['x=1', 'text/plain'],
    ['{}', 'image/png'],
  ])('%s as %s is a 415', async (body, type) => {
    expect(await posted(t.any, body, type)).toMatch(/^415 The content type/)
  })
})

test('a handler heeds its locale', async () => {
  expect(await sent(t.number, 'x=1,5', { options: { locale: 'de' } })).toBe(1.5)
})

test('route parameters outrank the query and the body', async () => {
  const init = { method: 'POST', body: '{"x": 3}' }
  expect(await sent(t.integer, 'x=2', { ...init, params: { x: '1' } })).toBe(1)
  expect(await sent(integers, 'x=2', { params: Promise.resolve({ x: ['1', '2'] }) })).toEqual([1, 2])
  expect(await sent(t.integer, 'x=2', { params: { x: undefined, other: 'a' } })).toBe(
    '400 x: missing, expected integer.',
  )
})

test('limits can be raised and lowered', async () => {
  const long = 'a'.repeat(2 ** 21)
  expect((await posted(t.string, `x=${long}`, FORM, { options: { limits: { bytes: 2 ** 22 } } })).length).toBe(
    long.length,
  )
  const keys = times(1500, (n) => `x[k${n}]=1`).join('&')
  expect(Object.keys(await sent(t.object, keys, { options: { limits: { keys: 1500 } } }))).toHaveLength(1500)
  for (const [limits, body] of [
    [{ bytes: 5 }, 'x=1234'],
    [{ keys: 1 }, 'x=1&y=1'],
    [{ keys: 1 }, '{"x":{"a":1,"b":2}}'],
    [{ depth: 2 }, 'x[a][b][c]=1'],
    [{ depth: 2 }, '{"x":[[1]]}'],
  ]) {
    expect(await posted(t.any, body, FORM, { options: { limits } })).toMatch(/^413/)
  }
  for (const limits of [{ bytes: 0 }, { depth: 501 }, { key: 1 }, 5])
    expect(() => reader(t.any, { limits })).toThrow(DefinitionError)
})
