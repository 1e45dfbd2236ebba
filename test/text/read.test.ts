// What each kind of pattern makes of input at the edges of what it reads.
import { checked, dispatch, t } from 'polydispatch'
import { handler } from 'polydispatch/http'
import { autocast, casting, guess, parseLiteral } from 'polydispatch/text'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { times, traced } from '../support/helpers.js'
import { attempt, attemptAwaited, expectOutcomes, expectTranscript, printed } from '../support/transcript.js'

const words = (list) => list.split('|')
const taking = (pattern) => checked([t.of(pattern).named('x')], (value) => value)

/** The value, or the nearest method's mismatches. It must be the same once the call is compiled. */
function readingOf(call) {
  const once = () => {
    try {
      return printed(call())
    } catch (error) {
      const lines = error.candidates?.[0].mismatches?.map(({ path, detail }) => [...path, detail].join(': '))
      return `✗ ${lines?.join(' ') || `${error.name} in ${error.functionName}: ${error.message}`}`
    }
  }
  const [reading, ...others] = new Set(times(25, once))
  expect(others).toEqual([])
  return reading
}

const readingsOf = (rows, read) =>
  rows.flatMap(([pattern, inputs, options]) => {
    const cast = casting(taking(pattern), options)
    const label = `${t.of(pattern)}${options ? ` with ${printed(options)}` : ''}`
    return inputs.map((input) => [`${label}: ${printed(input)}`, readingOf(() => read(cast, input))])
  })

const expectTextReadings = (name, rows) =>
  expectTranscript(
    name,
    readingsOf(rows, (cast, text) => cast(text)),
  )

test('numbers and choices', () =>
  expectTextReadings('numbers', [
    [
      t.integer,
      words(
        '-7|-0|-|9|9:|0/|000|+0x1f|x0x1|0x1g|0x_1|0b_1|0o1_|0xb_1|1_0|1__0|1e−0|10e−1|1e3|3.5|9007199254740993|1e30',
      ),
    ],
    [
      t.number,
      words('-1.25|1.|.5|1.2.3|1-2|−2|1e-400| 1,234.5 |-12,34,567|1,23,4|0,123.4|1,234.5x|x1,234.5|1,5|x1,5|1,5x|1.5,'),
    ],
    [t.number, words('1.234,5| 12,5 |,5|-1,5e+10|1,5e2x|1.5|1.234|1,234.5|1G234|12.34.567'), { locale: 'de-DE' }],
    [t.number, words("1'234.5|1’234|1,234"), { locale: 'de-CH' }],
    [t.integer, words('\u200f٠١٢|١٬٢٣٤'), { locale: 'ar-EG' }],
    [t.bigint, [...words('-12|1x|x1|-1e2|1.5'), '1e10000', `1.${'1'.repeat(10_000)}`]],
    [t.boolean, words(' Yes |n|1|on|off|0|2')],
    [t.integer.min(1), words('3.5|0')],
    [t.any.min(1), words('1.5')],
    [t.any.min(new Date(0)), words('2024-03-04|1969-01-01')],
    [t.oneOf(0, 1.5, 2n, true), words('-0|1.50|2.0| 1.5 |TRUE|yes|3')],
    [t.oneOf('1', 1), words('1| 1')],
    [t.oneOf('up', 'UP', 'down'), words('UP|Up|DOWN| down')],
    [t.oneOf(...times(10, (n) => `k${n}`)), words('k9|K9|k10')],
    [t.union(null, undefined, Symbol.iterator, t.integer), words('None| NULL |nulls|anull|undefined|')],
    [t.and(t.oneOf(1, 'a'), t.string), words('1')],
    [t.union(t.symbol, t.function, t.subclassOf(Error), RegExp), words('a|http://a/')],
    [t.union(/^a/, t.integer), words('a1|1| ')],
    [t.union(t.not(t.string), t.integer), words('1|a')],
    [t.union(t.of(URL).transform(String), t.array(t.string)), words('http://a/,b|a,b')],
    [t.of(z.coerce.number()).transform(String).optional(), words(' |1')],
    [t.string, words('abcd|abcde'), { limits: { bytes: 4 } }],
    [t.union(t.integer, t.string), words('abcde'), { limits: { bytes: 4 } }],
  ]))

test('dates', () =>
  expectTextReadings('dates', [
    [
      Date,
      words('UT|UTC|GMT|EDT|EST|CDT|CST|MDT|MST|PDT|PST|CET|EST+1|-0130|+24|+01:60').map(
        (zone) => `4 Mar 2024 12:00 ${zone}`,
      ),
    ],
    [
      Date,
      words(
        '24:00:00Z|23:60:00Z|23:59:60Z|23:59:59.1234Z|10:00:00.5|10:00:00|10:00 01:00|10:00 0100 (CET)|10:00 1',
      ).map((time) => `2024-03-04T${time}`),
    ],
    [
      Date,
      words(
        '12/04/2024|04/12/2024|13/04/2024|04/13/2024|04/04/2024|1/2/24|10/11/24 10:00|x1/2/24|1/2/245|2024-02-30|2024-13-01|2024-03',
      ),
    ],
    [
      Date,
      words(
        'Monday, 04-Mar-69 00:00:00 GMT|Wednesday, 04-Mar-70 00:00:00 GMT|Xyz, 4 Mar 2024|Sun, 3 Mar 2024| 4  Mar 2024 |4 Mar 2024 13pm',
      ),
    ],
    [Date, ['+275760-09-13T00:00:01', `4 Mar 2024 12:00 +01 (${'a'.repeat(150)})`, 'x2024-03-04', '2024-03-04x']],
    [Date, words('4. März 2024|4. Dez. 2024|4 Jan 2024|03.04.2024'), { locale: 'de-DE' }],
    [Date, words('4 марта 2024|4 март 2024|4 февр. 2024'), { locale: 'ru' }],
    [Date, words('03/04/2024'), { locale: 'en-US' }],
    [Date, words('03/04/2024|2024/03/04'), { locale: 'ja' }],
  ]))

test('lists and structures', () =>
  expectTextReadings('structures', [
    [
      t.array(t.number),
      words(
        '1, 2|1,000|5,-1,000|10,000,000|1,0001|1,000.5|1,234.5,6|1,234.56|0,000|x1,000|1,2,|[1, 2]x| [1] |[ ]|[1.5, x]|{1}|(1, 2)',
      ),
    ],
    [t.array(t.bigint), words('1,000')],
    [t.array(t.number), words('1,5|1, 5'), { locale: 'de-DE' }],
    [t.array(t.string), words('1,000|a, b| a |[a, b]|[a] b, c|[a]|[a]b|a[b] c|["a"] b|[a, "b"|{a,b}|{"a":1}|(a,b)')],
    [t.array(t.array(t.string)), words('a,b|[a] b|["a,b"]|[["a"]]')],
    [t.array(t.string.optional()), words('a,,b')],
    [t.union(t.array(t.string), t.array(t.integer)), words('1,2|1,a')],
    [t.union(t.array(t.integer), t.number), words('100,200,300|1')],
    [t.union(t.set(t.integer), t.array(t.integer)), words('set()|[1]|[1, 1]')],
    [t.lazy((self) => t.union(t.integer, t.array(self))), words('1|1,2|[1,[2]]|[[a]]')],
    [[t.integer, t.rest(Date)], words('[1, "2024-03-04"]|["1"]|[1, "x"]|[]|1')],
    [t.and(t.array(t.any), [t.bigint]), words('[1]|[1, 2]')],
    [t.array(t.integer).maxLength(1), words('1,2')],
    [
      t.exact({ at: Date, n: t.bigint.optional() }),
      words('{"at":"2024-03-04","n":1}|{"at":"2024-03-04","n":1.5}|{"at":"2024-03-04","b":1}|{}|a|[1]'),
    ],
    [
      { a: t.array({ at: Date }), b: t.string },
      words(
        '{"a":[{"at":"2024-03-04"}],"b":"2024-03-04"}|{"a":[{"at":"4 Mar 2024"}],"b":""}|{"a":[{"at":"x"}],"b":""}',
      ),
    ],
    [
      { at: t.of(Date).min(new Date(0)), n: t.integer.optional() },
      words('{"at":"1960-01-01"}|{"at":"2024-03-04","n":"1"}|{"at":"2024-03-04","n":9007199254740993}'),
    ],
    [{ n: t.integer }, words('{"n":100000000000000000000}')],
    [{ n: t.bigint }, words('{"n":"1000"}|{"n":"1.000"}'), { locale: 'de-DE' }],
    [t.record(/^a/, Date), words('{"a":"2024-03-04"}|{"b":"2024-03-04"}')],
    [t.map(t.integer, t.boolean), words('{"1":true}|{"1":true,"01":false}|{"1.5":true}')],
    [Map, words('{"a":1}')],
    [Set, words('a,b')],
    [Object, words('{"a":1}')],
    [
      t.object,
      words('{"a":1}|{"a":1,"b":2}|{"a":1,"b":2,"c":3}|{"a":{"b":{}}}|{"a":1e-400}|{"a":"e-400"}'),
      { limits: { keys: 2, depth: 2 } },
    ],
    [z.object({ n: z.number().refine((n) => n > 0, 'positive') }), words('{"n":1}|{"n":0}|x')],
  ]))

test('data from a query parser', () => {
  class Point {
    get at() {
      return 'today'
    }
  }
  const cyclic = []
  cyclic.push(cyclic, '1')
  const rows = [
    [
      t.array(t.integer),
      [
        { 1: '2', 0: '1' },
        { 0: '1', a: '2' },
        { '01': '1' },
        { '1a': '1' },
        ['', '1', '2'],
        ['1', '2', ' '],
        ['1', '', '2'],
        new Set(['1']),
        ' ',
      ],
    ],
    [t.array({ n: t.integer }), [{ n: '1' }]],
    [t.integer, [['', '1'], ['', '1', '2'], ['1', '2'], 1n]],
    [
      t.boolean,
      [
        ['0', '1'],
        ['1', '1'],
        ['0', true],
        ['0', '1', '0'],
      ],
    ],
    [t.string, [['', 'a']]],
    [t.bigint, [1, 1.5]],
    [
      { n: t.integer.optional(), m: t.integer.optional() },
      [{ n: '', m: '1', other: '' }, { n: undefined, m: '1' }, { N: '1' }],
    ],
    [{ at: t.string, n: t.integer }, [Object.assign(new Point(), { n: 1 }), Object.assign(new Point(), { n: '1' })]],
    [[t.union(t.set(t.any), t.array(t.any)), t.integer], [[['a'], '1']]],
    [[t.union(t.array(t.integer), t.array(t.string)), t.integer], [[['1'], '1']]],
    [[t.union(t.array(t.integer), Date), t.integer], [[new Date(0), '1']]],
    [
      t.union({ kind: 'a', n: t.integer }, { kind: 'b', n: t.boolean }),
      [
        { kind: 'b', n: '1' },
        { kind: 'b', n: 'x' },
      ],
    ],
    [t.lazy((self) => [self, t.integer]), [cyclic], { limits: { depth: 3 } }],
  ]
  return expectTranscript(
    'data',
    readingsOf(rows, (cast, x) => cast.byName({ x })),
  )
})

test('keys', async () => {
  const rows = [
    [
      t.any,
      'x[a][]=1&x[a][]=2|x[][a]=1&x[][b]=2&x[][a]=3|x[][a][]=1&x[][a][]=2|x[][a][b]=1&x[][a][c]=2&x[][a][b]=3|x[]=1&x[][a]=2',
    ],
    [
      t.any,
      'x=&x[a]=1|x[a]=1&x=|x[a]=1&x=2|x=2&x[a]=1&x[b]=1|x[a]=1&x[]=|x[a=1|x[a]b=1|x..a=1|.x=1|x[9]=b&x[10]=c&x[8]=a|x=1&x=2',
    ],
    [
      t.any,
      'x[a][b][c]=1|x[a][b][c][d]=1|x[a]=1&x[b]=1&x[c]=1|x[a]=1&x[b]=1&x[c]=1&x[d]=1|x[a]=1&x[a]=1&x[a]=1&x[a]=1',
    ],
    [t.string.optional(), 'x|X|x[]'],
    [t.boolean.optional(), 'x|X|x='],
    [
      { on: t.boolean, pageSize: t.integer.optional() },
      'x[on]|x[on]&x[page_size]=1|x[on]&x[page_size]=1&x[pageSize]=2|x[on]=1&x[on][a]=1',
    ],
    [t.array(t.string), 'a.b[]=1&a.b[]=2|a.b=1', 'a.b'],
    [z.array(z.string()), 'x=a&x=b|x=a'],
    [t.union({ a: t.integer }, { b: t.integer }), 'x[a]=z'],
  ]
  const entries = []
  for (const [pattern, queries, name = 'x'] of rows) {
    const respond = handler(checked([t.of(pattern).named(name)], printed), { limits: { keys: 3, depth: 3 } })
    for (const query of words(queries)) {
      const answer = await (await respond(new Request(`http://localhost/?${query}`))).json()
      entries.push([`${t.of(pattern)}: ${query}`, answer.detail ? `✗ ${answer.detail}` : answer])
    }
  }
  await expectTranscript('keys', entries)
})

test('overloads', () => {
  const rows = [
    [['up', 'UP', 'down'], 'Up|UP|DOWN'],
    [['up', t.oneOf('down', 1), t.integer], 'UP|1|2|x'],
    [[t.integer.min(10), t.integer.max(0), t.number, t.string], '10|-1|5|0.5|a| '],
    [[t.array(t.string), t.array(t.integer), t.array(t.number)], '1,2|1,2.5|1,a'],
    [[t.string, t.number, t.set(t.integer)], '100,200,300|1,234.5'],
  ]
  const entries = rows.flatMap(([patterns, texts]) => {
    const cast = casting(
      patterns.reduce((so, pattern, at) => so.register([pattern], (value) => [at, value]), dispatch()),
    )
    return words(texts).map((text) => [
      `${patterns.map(t.of).join('; ')}: ${printed(text)}`,
      readingOf(() => cast(text)),
    ])
  })
  return expectTranscript('overload-readings', entries)
})

test('literals', () => {
  const literals = [
    ...words(
      `[true, True, false, False, null, None]|(1)|(1,)|set()|set(1)|tuple()|{1, 2}|{1: 2, None: 3}|{[]: 1}|{1: 2, 3}|[1 2]|[1,|1 2 and some more words`,
    ),
    ...words(
      `007|1e+10|0x1F|1__0|1e999|-9007199254740992|[9007199254740991, 9007199254740992]|u"a"|R"\\n"|ur'a'|ru|r'\\|'a|"""a"b"""`,
    ),
    ...words(
      `'\\n\\t\\r\\b\\f\\v\\a\\q\\/\\''|'\\101\\x41\\u0041\\U0010ffff'|'\\U00110000'|'\\x4'|'a\\\nb\\\r\nc'|'a\nb'|'a\rb'|'''a\r\nb\rc\n\nd'''`,
    ),
    ...['['.repeat(257), `{${times(1001, (n) => `${n}:0`)}}`, ' '.repeat(2 ** 20 + 1), 1],
  ]
  const guesses = words(
    'TRUE|False|untrue|trues|None|Nones|aNone|-1.25e+10|1.|1e|01|12x|(1)|(1,)|{1}|"a"|0.1000000000000000000001|[1e400]',
  )
  return expectTranscript('literals', [
    ...literals.map((text) => [`parseLiteral ${printed(text)}`, attempt(() => parseLiteral(text))]),
    ...[...guesses, 1, 'a'.repeat(2 ** 20 + 1)].map((text) => [`guess ${printed(text)}`, attempt(() => guess(text))]),
  ])
})

test('results as JSON', async () => {
  const cyclic = {}
  cyclic.self = cyclic
  const results = [
    ...[
      { a: [1, 2n] },
      [1, Number.NaN],
      { at: new Date(Number.NaN) },
      { a: null, b: { toJSON: () => null } },
      { toJSON: () => 1n },
    ],
    ...[Object('a'), Object(1), Object(false), [new Set([1])], Object.assign(/a/, { code: 1 }), { a: /a/ }],
    ...[
      new Map([[1, 2]]),
      new Map([[Symbol.iterator, 1]]),
      new Map([
        [1, 1],
        ['1', 1],
      ]),
      Symbol.iterator,
      String,
      undefined,
      cyclic,
    ],
    ...[new File(['ab'], 'a', { lastModified: 0 }), new SharedArrayBuffer(1)],
  ]
  const entries = []
  for (const result of results) {
    const body = async () => (await handler(checked([], () => result))(new Request('http://localhost/'))).text()
    const [outcome] = (await attemptAwaited(body)).split('\n')
    entries.push([
      result?.[Symbol.toStringTag]?.match(/File|Buffer/) ? result.constructor.name : printed(result),
      outcome,
    ])
  }
  await expectTranscript('results', entries)
})

test('options and sources', () => {
  const one = taking(t.integer)
  const limited = (limits) => () => casting(one, { limits })('1')
  const rest = checked([t.rest(t.any).named('x')], (...args) => args.length)
  return expectOutcomes('casting', {
    'its name': () => casting(dispatch('f')).name,
    'made by map': () => [one].map(casting)[0]('1'),
    'equal options give one function': () =>
      [{}, { locale: 'de' }, { limits: { keys: 5 } }].map(
        (options) => casting(one, options) === casting(one, { ...options }),
      ),
    'other options give the plain one': () =>
      [{ locale: 'de' }, { limits: { keys: 5 } }].map((options) => casting(one, options) === casting(one)),
    'an unknown locale': () => casting(one, { locale: 'xx' }),
    'a malformed locale': () => casting(one, { locale: '_' }),
    'a numeric locale': () => casting(one, { locale: 1 }),
    'no bytes': limited({ bytes: 0 }),
    'half a key': limited({ keys: 1.5 }),
    'the greatest depth': limited({ depth: 500 }),
    'a greater one': limited({ depth: 501 }),
    'a number as the source': () => casting(one).byName(1),
    'a list of words as the source': () => casting(one).byName(['x']),
    'a numeric name': () => casting(one).byName([[1, '1']]),
    'an iterator, with a name in another style': () => casting(one).byName([['X', '1']].values()),
    'a name with no value': () => casting(one).byName({ x: '1', other: undefined }),
    'more keys than the limit': () =>
      casting(checked([t.any.named('a'), t.any.named('b')], String), { limits: { keys: 1 } }).byName({ a: '', b: '' }),
    'a list under a key with brackets': () => casting(rest).byName({ 'x[]': ['a', 'b'] }),
    'one that is too long': () => casting(rest, { limits: { bytes: 1 } }).byName({ 'x[]': ['a', 'b'] }),
    'too many words': () => casting(traced(rest.extend()))(...new Array(20_001).fill('a')),
    'data by position': () => casting(taking(t.array(t.integer)))(['1']),
    'a key that two names share': () =>
      casting(checked([t.any.named('aB'), t.any.named('a_b')], String)).byName({ AB: '1' }),
    'autocast of a number': () => autocast(1),
  })
})
