// JSON Schema in both directions, keyword by keyword.
import { toStandardJsonSchema as fromValibot } from '@valibot/to-json-schema'
import { checked, dispatch, t } from 'polydispatch'
import { fromSchema, toJsonSchema, toStandardJsonSchema } from 'polydispatch/schema'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { times, traced } from '../support/helpers.js'
import { attempt, expectOutcomes, expectTranscript } from '../support/transcript.js'

/** A schema that takes anything but `undefined`, and says what it is told to. */
const claiming = (json) => ({
  '~standard': {
    version: 1,
    vendor: 'claim',
    validate: (value) => (value === undefined ? { issues: [{ message: 'missing' }] } : { value }),
    jsonSchema: { input: () => (typeof json === 'function' ? json() : json) },
  },
})
const opaque = v.string()
const failing = claiming(() => {
  throw new Error('No can do.')
})
const string = { type: 'string' }

function written(subject) {
  const text = (options) =>
    attempt(
      () => toJsonSchema(subject, options),
      ({ $schema, ...json }) => JSON.stringify(json),
    )
  const [strict, lenient] = [text(), text({ unrepresentable: 'any' })]
  return strict === lenient ? strict : `${strict}\n${lenient}`
}

test('reading', () => {
  const schemas = [
    ...[{}, { type: 'boolean' }, { type: ['string', 'null', 1] }, { type: 'colour' }, { const: 0 }, { enum: [1, 'a'] }],
    ...[{ type: 'array', enum: [1, []] }, { not: true }, { not: {} }, { type: 'null', not: string }],
    ...[
      { oneOf: [string, { type: 'null' }] },
      { type: 'number', allOf: [{ minimum: 1 }, { exclusiveMaximum: 2, multipleOf: 0.5 }] },
    ],
    ...['email', 'ipv6', 'emails', 'idn-email', undefined].map((format) => ({ ...string, format, pattern: 'a+' })),
    ...[{ uniqueItems: true }, { items: false }, { items: true, minItems: 1, maxItems: 2 }].map((more) => ({
      type: 'array',
      ...more,
    })),
    ...[{}, { items: false }, { maxItems: 1 }, { minItems: 1, items: string }, { minItems: 2, maxItems: 3 }].map(
      (more) => ({
        type: 'array',
        prefixItems: [string],
        ...more,
      }),
    ),
    ...[
      {},
      { minProperties: 1, maxProperties: 2 },
      { additionalProperties: false },
      { additionalProperties: string, required: ['a', 1] },
      { additionalProperties: string, properties: { a: { type: 'null' } } },
      { additionalProperties: false, patternProperties: { '^a': string } },
      { propertyNames: { maxLength: 2 } },
      { propertyNames: string, additionalProperties: string },
      { properties: { next: { $ref: '#' } } },
    ].map((more) => ({ type: 'object', ...more })),
    ...['#/$defs/a~1b~0', '#/$defs/constructor', '#/none/at/all', '#anchor', 'other#/$defs/a~1b~0', 1].map(($ref) => ({
      $ref,
      $defs: { 'a/b~': string },
    })),
  ]
  return expectTranscript(
    'from-json-schema',
    schemas.map((json) => [JSON.stringify(json), `${fromSchema(claiming(json))}`]),
  )
})

test('writing patterns', () => {
  const list = t.lazy((self) => t.array(self))
  const linked = claiming({
    properties: { $ref: { $ref: '#' }, enum: { $ref: '#/$defs/a' }, b: { $ref: '#b' } },
    $defs: { a: { const: 1 } },
  })
  const valued = claiming({ default: { $ref: '#' }, examples: [1], properties: { default: { enum: [1], const: 1 } } })
  const patterns = [
    ...[
      t.finite,
      t.object,
      t.array(t.any),
      t.iterable,
      Object,
      Date,
      t.bigint,
      t.set(1),
      t.subclassOf(Error),
      undefined,
      Number.NaN,
    ],
    ...[t.number.min(-1 / 0), t.number.min(1 / 0), t.integer.min(1).lt(5), t.and(t.number, t.string), t.bigint.min(1n)],
    ...[
      t.string.maxLength(2),
      t.union(t.string, t.array(1)).minLength(1),
      t.record(1).minLength(1).maxLength(2),
      t.any.maxLength(1),
    ],
    ...[[], [t.rest(1)], [1, t.of(2).optional()], t.record(Date), t.record(/a/, 1), { a: [{ b: Date }] }],
    ...[{ [Symbol.iterator]: 1 }, { [Symbol.iterator]: t.of(1).optional() }],
    ...[t.union(t.string, undefined), t.union(1, 'a', null), t.union(t.of(1).describe('One'), 2), t.union(1n, 2), null],
    ...[
      t.and({ a: 1 }, { b: 2 }),
      t.and(/a/, /b/, /c/),
      t.and(t.record(t.number), { a: 1 }),
      t.and(t.array(t.number), [1]),
    ],
    t.and(claiming({ allOf: [string], patternProperties: {} }), { a: 1 }),
    ...[/a-[-.],\d/, /a.[.]/s, /a./, /a/y, /a/i, /\p{L}/u, /p{L}/, /\u{61}/, /\ud83d/, /a{/, /[\]-]\//],
    ...[true, 0, [1, { a: null }], { a: [Number.NaN] }, new Date(0), new (class {})(), 1n].map((value) =>
      t.any.default(value),
    ),
    ...[
      t.string.default('a').secret(),
      t.oneOf('a', 'b').secret(),
      t.oneOf('a', 1).secret(),
      t.of(1n).secret(),
      t.not(1).secret(),
    ],
    ...[
      t.not(1),
      t.not(Date),
      t.not(list),
      t.not(t.lazy(() => [Number.isNaN])),
      t.lazy(() => [Date]),
      [list, list, list.secret()],
    ],
    ...[
      opaque,
      failing,
      z.object({ at: z.date() }),
      fromSchema(z.string().min(1)).maxLength(5),
      linked,
      valued,
      t.of(valued).secret(),
    ],
  ]
  return expectTranscript(
    'to-json-schema',
    patterns.map((pattern) => [`${t.of(pattern)}`, written(pattern)]),
  )
})

test('writing generics', () => {
  const named = () => dispatch('f').register([t.number.named('a'), t.string.optional(), t.rest(t.any)], String)
  const generics = {
    'unnamed parameters that may be left out': named(),
    'a description and a rest': checked([t.rest(1).named('ones').describe('Some')], String, { description: 'Counts' }),
    'a schema that may be left out': checked([t.of(z.string().optional()).named('a')], String),
    'a required parameter with no name': checked([t.any.named('a'), t.number], String),
    'an unnamed method inside a named one': named().register([1], String),
    'a method with no parameters': dispatch()
      .register([t.number.named('a').optional()], String)
      .register([], String),
    'wraps with no new names': traced(named()).wrap([t.integer.named('a'), t.rest(t.any)], String),
    'a wrap with names of its own': named().wrap([t.integer.named('b'), t.any.optional()], String),
    'a guard': checked([], String, { when: [() => true, 'open'] }),
    'no methods': dispatch('f'),
  }
  return expectTranscript(
    'generics-as-json-schema',
    Object.entries(generics).map(([name, generic]) => [name, written(generic)]),
  )
})

test('large patterns are written by reference, and endless ones refused', () => {
  const doubling = times(30, () => 0).reduce((inner) => t.of([inner, inner]), t.number)
  const json = toJsonSchema(doubling)
  expect([json.type, JSON.stringify(json).length < 200_000]).toEqual(['array', true])
  const endless = () => t.lazy(() => [endless()])
  expect(() => toJsonSchema(endless())).toThrow('cannot express a pattern that builds new ones without end')
})

test('Standard JSON Schema, and what is refused', () => {
  const standard = (subject, options) => toStandardJsonSchema(subject, options)['~standard']
  const side =
    (name, subject, target = 'draft-07', options = undefined) =>
    () =>
      standard(subject, options).jsonSchema[name]({ target })
  const transformed = t.string.transform(Number)
  const inner = checked([1], String)
  const generic = () => dispatch('f').register([t.of({ b: 1 }).named('a')], expect.unreachable)
  return expectOutcomes('standard-json-schema', {
    'its vendor': () => standard(1).vendor,
    'draft 2020-12': side('input', 1, 'draft-2020-12'),
    'a tuple in draft 7': side('input', [t.array(1), t.rest(2)]),
    'an open tuple in draft 7': side('input', claiming({ prefixItems: [string] })),
    'references in draft 7': side('input', t.lazy((self) => [self]).describe('Nest')),
    'another target': side('input', 1, 'openapi-3.0'),
    'library options': () =>
      standard(Date).jsonSchema.input({ target: 'draft-07', libraryOptions: { unrepresentable: 'any' } }),
    'the output of defaults': side('output', { a: t.number.default(1) }),
    'the output of a generic': side('output', generic()),
    'the output of a transform': side('output', [transformed]),
    'the output of a schema': side('output', z.string()),
    'the output of a transform, leniently': side('output', transformed, 'draft-07', { unrepresentable: 'any' }),
    'good values': () => standard(generic()).validate({ a: { b: 1 } }),
    'bad values': () => standard(generic()).validate({ a: { b: 2 } }),
    'no object': () => standard(generic()).validate(1),
    'values for the fallback': () => standard(generic().fallback(expect.unreachable)).validate({ a: 1 }),
    'values that fail a guard': () => standard(checked([], String, { when: [() => false, 'open'] })).validate({}),
    'a predicate that misses elsewhere': () =>
      standard(dispatch('f').register([t.of((x) => inner(x)).named('a')], String)).validate({ a: 2 }),
    'a bad option': () => toJsonSchema(1, { unrepresentable: 'skip' }),
    'fromSchema of a number': () => fromSchema(1),
    'fromSchema of no JSON Schema': () => fromSchema(opaque),
    'fromSchema of one that throws': () => fromSchema(failing),
    'fromSchema of a pattern': () => `${fromSchema(t.string)}`,
    'fromSchema of an optional one': () => `${fromSchema(z.string().optional())}`,
    'fromSchema of a custom check': () =>
      `${fromSchema(fromValibot(v.object({ a: v.pipe(v.string(), v.check(Boolean)) })))}`,
    'fromSchema of a date': () => `${fromSchema(z.object({ at: z.date() }))}`,
    'the description of a schema': () =>
      toJsonSchema(checked([fromSchema(claiming({ description: 'Any' })).named('a')], String)).properties,
    'a schema that says nothing': () => `${t.of(claiming({}))}`,
  })
})
