// Generics as tools, and schemas that say more or less than their JSON Schema.
import { toStandardJsonSchema as described } from '@valibot/to-json-schema'
import { checked, dispatch, t } from 'polydispatch'
import { fromSchema, toJsonSchema, toStandardJsonSchema } from 'polydispatch/schema'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { errorOf } from '../support/helpers.js'

const inputOf = (generic) => toStandardJsonSchema(generic)['~standard'].jsonSchema.input({ target: 'draft-2020-12' })

function callAsTool(generic, values) {
  const { value, issues } = toStandardJsonSchema(generic)['~standard'].validate(values)
  return issues ? issues.map(({ path }) => `refused ${path}`) : generic.byName(value)
}

const list = (...args) => args
const find = dispatch('find')
  .register([t.integer.named('id'), t.boolean.named('full').default(false)], list)
  .register([t.string.named('id'), t.of(Date).named('since')], list)

test('several methods are one object to a tool', () => {
  expect(inputOf(find)).toEqual({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    type: 'object',
    properties: {
      id: { anyOf: [{ type: 'integer' }, { type: 'string' }] },
      full: { type: 'boolean', default: false },
      since: { type: 'string', format: 'date-time' },
    },
    required: ['id'],
    additionalProperties: false,
  })
  expect(errorOf(() => toJsonSchema(find)).message).toContain('cannot express Date')
})

test.each([
  [{ id: 1, full: null, since: null }, [1, false]],
  [{ id: 'a', full: null, since: '2024-03-04T10:00:00+01:00' }, ['a', new Date('2024-03-04T09:00Z')]],
  [{ id: 'a', since: '2024-02-30T00:00:00Z' }, ['refused since']],
  [{ id: null }, ['refused id']],
])('a tool is called with %o', (values, expected) => {
  expect(callAsTool(find, values)).toEqual(expected)
})

test('dates and nulls inside parameters, and in a schema', () => {
  const plan = checked(
    [t.array({ at: Date, note: t.string.optional() }).named('steps'), t.of(z.date()).named('end')],
    list,
  )
  expect(inputOf(plan).properties.end).toEqual({ type: 'string', format: 'date-time' })
  const [at, end] = ['2024-03-04T00:00:00Z', '2024-03-05T00:00:00Z']
  expect(callAsTool(plan, { steps: [{ at, note: null }], end })).toStrictEqual([[{ at: new Date(at) }], new Date(end)])
})

const [text, date] = ['2024-03-04T00:00:00Z', new Date('2024-03-04T00:00:00Z')]

test.each([
  ['a record', t.record(Date), { a: text }, { a: date }],
  ['a record of what may be missing', t.record(t.union(Date, undefined)), { a: text }, { a: date }],
  ['a tuple', t.of([t.string, Date]), [text, text], [text, date]],
  ['a range of dates', t.of(Date).min(new Date(0)), text, date],
  ['a union that takes the text', t.union(Date, t.string), text, text],
  [
    'the member of a union that then fits',
    t.union({ at: Date, n: 1 }, { to: Date }),
    { at: text, to: text },
    { at: text, to: date },
  ],
  [
    'a field that takes null',
    t.of({ at: Date, to: t.union(Date, null).optional() }),
    { at: text, to: null },
    { at: date, to: null },
  ],
  ["a schema's default", t.of({ at: Date, n: z.number().default(2) }), { at: text, n: null }, { at: date, n: 2 }],
])('a tool reads JSON for %s', (_, pattern, given, expected) => {
  expect(callAsTool(checked([pattern.named('a')], list), { a: given })).toStrictEqual([expected])
})

test.each([
  [t.record(Date), [text]],
  [t.array(Date), { 0: text }],
  [t.set(Date), { a: text }],
  [t.of(Date).min(new Date(2e12)), text],
  [t.of(Date), {}],
])('a tool refuses JSON of another form: %#', (pattern, given) => {
  const { validate } = toStandardJsonSchema(checked([pattern.named('a')], list), { unrepresentable: 'any' })[
    '~standard'
  ]
  expect(validate({ a: given }).issues.map(({ path }) => path)).toEqual([['a']])
})

test("a tool reads a rest parameter's items, and leaves a call alone that a method takes as it is", () => {
  const latest = checked([t.rest(Date).named('dates')], list)
  expect([callAsTool(latest, { dates: [text] }), callAsTool(latest, { dates: null })]).toEqual([[date], []])
  const either = dispatch()
    .register([t.of(Date).named('at')], list)
    .register([t.string.named('at')], list)
  expect(callAsTool(either, { at: text })).toEqual([text])
})

test.each([
  [z.string().trim().length(2), 'DE '],
  [z.object({ code: z.string().trim().max(2) }), { code: ' DE ' }],
  [
    z
      .string()
      .overwrite((text) => text.padStart(3, '0'))
      .min(3),
    '7',
  ],
  [z.number().overwrite(Math.abs).min(0), -1],
  [described(v.pipe(v.string(), v.trim(), v.length(2))), 'DE '],
  [
    z
      .string()
      .overwrite((text) => `${text}!!`)
      .trim()
      .min(3),
    'a',
  ],
  [described(v.pipe(v.number(), v.transform(Math.abs), v.minValue(0))), -1],
  [z.record(z.string(), z.number().optional()), { a: undefined }],
  [z.array(z.string().default('a')), [undefined]],
  [z.object({ a: z.union([z.string(), z.undefined()]) }), { a: undefined }],
  [described(v.record(v.string(), v.optional(v.number()))), { a: undefined }],
])('fromSchema takes what its schema takes: %#', (schema, value) => {
  expect([fromSchema(schema).test(value), fromSchema(schema).test(Symbol())]).toEqual([true, false])
})

const isShort = (text) => text.length < 3

test.each([
  [{ at: t.union(Date, t.string) }, z.object({ at: z.date() }), { at: new Date(0) }, 'schema'],
  [{ at: t.union(Date, t.string) }, described(v.object({ at: v.date() })), { at: new Date(0) }, 'schema'],
  [{ at: t.object }, z.object({ at: z.instanceof(URL) }), { at: new URL('http://a.test') }, undefined],
  [fromSchema(z.string().min(1)), z.string().refine(isShort), 'a', undefined],
  [fromSchema(z.string().min(1)), z.string().min(1).refine(isShort), 'a', 'schema'],
  [t.string.nonEmpty(), described(v.custom((text) => text === 'a')), 'a', undefined],
  [t.string.nonEmpty(), z.string().pipe(z.email()), 'a@b.cc', undefined],
  [t.string.nonEmpty(), described(v.pipe(v.string(), v.check(isShort))), 'a', undefined],
])('what cannot be seen of a schema never makes it the wider: %#', (rival, schema, value, winner) => {
  const generic = dispatch()
    .register([rival], String, { description: 'rival' })
    .register([fromSchema(schema)], String, { description: 'schema' })
  expect([generic.all(value).length, generic.resolve(value)?.description]).toEqual([2, winner])
})

test('a transform does not narrow what a schema takes', () => {
  const generic = dispatch()
    .register([fromSchema(z.string().transform(Number))], () => 'any text')
    .register([t.string.nonEmpty()], () => 'some text')
  expect([generic(''), generic('a')]).toEqual(['any text', 'some text'])
})

test('the opposite of a refined schema cannot be written', () => {
  const pattern = t.not({ name: z.string().refine(isShort) })
  expect(errorOf(() => toJsonSchema(pattern)).code).toBe('INVALID_DEFINITION')
  expect(toJsonSchema(pattern, { unrepresentable: 'any' })).not.toHaveProperty('not')
  expect(toJsonSchema(t.not(z.string().min(1))).not).toEqual({ type: 'string', minLength: 1 })
})
