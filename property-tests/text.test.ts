import fc from 'fast-check'
import { checked, DispatchError, t } from 'polydispatch'
import { casting, guess, parseLiteral } from 'polydispatch/text'
import { expect, test } from 'vitest'
import { patterns } from './support/patterns.js'

const readAs = (pattern, text) => casting(checked([pattern], (value) => value))(text)

const anyText = fc.string({ unit: 'binary' })

const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { depthSize: 'small' },
    fc.constantFrom(true, false, null),
    fc.double({ noNaN: true, min: -1e15, max: 1e15 }),
    fc.bigInt({ min: 2n ** 53n }),
    anyText,
    fc.array(tie('data')),
    fc.array(fc.tuple(fc.oneof(anyText, fc.constant('__proto__')), tie('data'))).map(Object.fromEntries),
  ),
}))

function asPython(value) {
  if (typeof value === 'string') {
    return `'${value.replace(/[^ -&(-[\]-~]/gu, (character) => `\\U${character.codePointAt(0).toString(16).padStart(8, '0')}`)}'`
  }
  if (Array.isArray(value)) return `(${value.map((item) => `${asPython(item)}, `).join('')})`
  if (value && typeof value === 'object')
    return `{${Object.entries(value).map((entry) => entry.map(asPython).join(': '))}}`
  return (
    new Map([
      [true, 'True'],
      [false, 'False'],
      [null, 'None'],
    ]).get(value) ?? (Object.is(value, -0) ? '-0' : `${value}`)
  )
}

const mutated = fc
  .tuple(
    fc.oneof(fc.json(), data.map(asPython)),
    fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...'[]{}(),:"\'\\-+.e_0x9 \n', '', '\\u', '1e999')), {
      maxLength: 3,
    }),
  )
  .map(([text, edits]) =>
    edits.reduce(
      (so, [at, cut, put]) => so.slice(0, at % (so.length + 1)) + put + so.slice((at % (so.length + 1)) + cut),
      text,
    ),
  )

const junk = fc.oneof(anyText, mutated, fc.stringMatching(/^[-+0-9a-fxTZ:./,_ ]{0,24}$/))

function expectOwnErrorsOnly(run) {
  try {
    run()
  } catch (error) {
    expect(error).toBeInstanceOf(DispatchError)
  }
}

test('printing and then parsing gives the value back', () => {
  fc.assert(fc.property(data, (value) => void expect(parseLiteral(asPython(value))).toEqual(value)))
})

test('parseLiteral agrees with JSON.parse wherever that succeeds, big integers aside', () => {
  const rounded = (value) => {
    if (typeof value === 'bigint') return Number(value)
    if (Array.isArray(value)) return value.map(rounded)
    return value && typeof value === 'object'
      ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, rounded(item)]))
      : value
  }
  fc.assert(
    fc.property(fc.oneof(fc.json({ stringUnit: 'binary' }), mutated), (text) => {
      let expected: unknown
      try {
        expected = JSON.parse(text)
      } catch {
        fc.pre(false)
      }
      expect(rounded(parseLiteral(text))).toEqual(expected)
    }),
  )
})

test('a printed number, bigint, date or list reads back as itself', () => {
  const cases = fc.oneof(
    fc.double({ noNaN: true, min: -9e15, max: 9e15 }).map((value) => [t.number, `${value}`, value + 0]),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => [t.number, value.toExponential(), value + 0]),
    fc.maxSafeInteger().map((value) => [t.integer, `${value}`, value]),
    fc.bigInt().map((value) => [t.bigint, `${value}`, value]),
    fc.date({ noInvalidDate: true }).map((value) => [Date, value.toISOString(), value]),
    fc
      .integer({ min: 0, max: 2e9 })
      .map((seconds) => [Date, new Date(seconds * 1000).toUTCString(), new Date(seconds * 1000)]),
    anyText.map((value) => [t.string, value, value]),
    fc.array(anyText).map((value) => [t.array(t.string), JSON.stringify(value), value]),
    fc.array(fc.integer(), { minLength: 1 }).map((value) => [t.array(t.integer), `${value}`, value]),
  )
  fc.assert(fc.property(cases, ([pattern, text, value]) => void expect(readAs(pattern, text)).toEqual(value)))
})

test('on any text, the parsers return or throw one of our errors', () => {
  fc.assert(
    fc.property(junk, (text) => {
      expectOwnErrorsOnly(() => parseLiteral(text))
      expectOwnErrorsOnly(() => guess(text))
    }),
  )
})

test('casting any text to any pattern gives a matching value or one of our errors', () => {
  fc.assert(
    fc.property(patterns, junk, (pattern, text) => {
      const generic = checked([pattern], (value) => pattern.test(value))
      let isMatching = true
      expectOwnErrorsOnly(() => {
        isMatching = casting(generic)(text)
      })
      expect(isMatching).toBe(true)
    }),
  )
})
