import { Client } from '@modelcontextprotocol/client'
import { InMemoryTransport, McpServer } from '@modelcontextprotocol/server'
import { toStandardJsonSchema as fromValibot } from '@valibot/to-json-schema'
import Ajv from 'ajv'
import { type } from 'arktype'
import * as fc from 'fast-check'
import { checked, DefinitionError, dispatch, t } from 'polydispatch'
import { fromSchema, toJsonSchema, toStandardJsonSchema } from 'polydispatch/schema'
import { arbitrary, argumentsFor, audit } from 'polydispatch/testing'
import * as v from 'valibot'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { draw } from '../src/testing/values/draw.js'
import { Animal, always, Dog, errorOf, permutations, times } from './support/helpers.js'

// arktype compiles its own schemas, which is not allowed everywhere that these tests run.
const canGenerate = !process.execArgv.includes('--disallow-code-generation-from-strings')
const arktypes = (definitions) => (canGenerate ? definitions.map((definition) => type(definition)) : [])

const tree = z.object({
  value: z.number(),
  get children() {
    return z.array(tree).optional()
  },
})

const jsonOf = (...args) => {
  const { $schema, ...json } = toJsonSchema(...args)
  return json
}

describe('fromSchema', () => {
  test('ranks by structure, across libraries and beside our own patterns', () => {
    const patterns = [
      fromSchema(z.object({ kind: z.string() })),
      { kind: 'a' },
      fromSchema(fromValibot(v.object({ kind: v.literal('a'), n: v.number() }))),
      fromSchema(z.object({ kind: z.literal('a'), n: z.int().min(0) })),
    ]
    for (const order of permutations([...patterns.entries()])) {
      const generic = order.reduce((so, [n, pattern]) => so.register([pattern], () => n), dispatch())
      expect(
        [{ kind: 'z' }, { kind: 'a' }, { kind: 'a', n: -1 }, { kind: 'a', n: 1 }].map((value) => generic(value)),
      ).toEqual([0, 1, 2, 3])
    }
  })

  test('leaves the schema the last word and the output, and asks only the one that the tag picks', () => {
    const asked = vi.fn(({ n }) => n > 0)
    const schemas = times(30, (n) => z.object({ type: z.literal(`k${n}`), n: z.number().default(n) }).refine(asked))
    const generic = schemas.reduce((so, schema) => so.register([fromSchema(schema)], (value) => value), dispatch())
    expect(always(() => generic({ type: 'k7', other: 1 }))).toEqual({ type: 'k7', n: 7 })
    asked.mockClear()
    expect([generic({ type: 'k7' }).n, asked.mock.calls.length, errorOf(() => generic({ type: 'k0' })).code]).toEqual([
      7,
      1,
      'NO_MATCH',
    ])
    expect(() => generic.register([fromSchema(schemas[0])], String)).toThrow('already registered')
  })

  test('lets two schemas of one structure stand side by side', () => {
    const [even, big] = [(n) => n % 2 === 0, (n) => n > 5].map((test) => fromSchema(z.number().refine(test)))
    const generic = dispatch()
      .register([even], () => 'even')
      .register([big], () => 'big')
      .register([t.number], () => 'number')
    expect([generic(2), generic(7), generic(1), errorOf(() => generic(8)).code]).toEqual([
      'even',
      'big',
      'number',
      'AMBIGUOUS_MATCH',
    ])
  })

  test.each([
    [z.string().regex(/^a$/i), 'A'],
    [z.string().optional(), undefined],
    [z.object({ at: z.date() }), { at: new Date(0) }],
    [z.file(), new File([], 'a')],
    [tree, { value: 1, children: [{ value: 2 }] }],
    ...arktypes(['string >= 2']).map((schema) => [schema, '😀']),
  ])('takes what JSON Schema leaves unsaid (%#)', (schema, value) => {
    expect(fromSchema(schema).test(value)).toBe(true)
  })

  test.each([
    [
      z.strictObject({ id: z.int().min(1), tags: z.array(z.email()).max(2).optional() }),
      'exact { id: integer >= 1, tags?: array<string & email> & length <= 2 }',
    ],
    [z.tuple([z.enum(['a', 'b']), z.number().gt(0).optional()]), '["a" | "b", number > 0?]'],
    [z.tuple([z.null()], z.boolean()), '[null, ...boolean]'],
    [
      z.record(z.string().min(2), z.number().multipleOf(2).nullable()),
      'record<string & length >= 2, number & multiple of 2 | null>',
    ],
    [tree, '{ value: number, children?: array<{ value: number, children?: array<…> }> }'],
  ])('prints %#, as a bare schema now does too', (schema, text) => {
    expect([`${fromSchema(schema)}`, `${t.of(schema)}`]).toEqual([text, text])
  })

  test('refuses what it cannot see into', () => {
    expect(() => fromSchema(v.string())).toThrow('toStandardJsonSchema')
    expect(() => fromSchema({ a: 1 })).toThrow(DefinitionError)
    expect(`${t.of(v.string())}`).toBe('valibot schema')
  })
})

test('a transform that throws is not blamed on async alone', () => {
  expect(() => t.of(z.string().transform((text) => JSON.parse(text))).test('{')).toThrow(
    /transform or refinement in it threw, or it is async/,
  )
})

describe('toJsonSchema', () => {
  test.each([
    [
      t.integer.min(1).lt(9).default(2).describe('Size'),
      { type: 'integer', minimum: 1, exclusiveMaximum: 9, default: 2, description: 'Size' },
    ],
    [t.oneOf('a', 'b'), { type: 'string', enum: ['a', 'b'] }],
    [t.string.minLength(2).transform(Number), { type: 'string', minLength: 2 }],
    [/^a-.$/s, { type: 'string', pattern: '^a-[\\s\\S]$' }],
    [
      t.exact({ a: t.boolean.describe('On'), b: t.of(null).optional() }),
      {
        type: 'object',
        properties: { a: { type: 'boolean', description: 'On' }, b: { type: 'null' } },
        required: ['a'],
        additionalProperties: false,
      },
    ],
    [
      [1, t.rest(t.string)],
      { type: 'array', prefixItems: [{ type: 'number', const: 1 }], minItems: 1, items: { type: 'string' } },
    ],
    [
      t.lazy((self) => t.array(self)),
      { $ref: '#/$defs/pattern1', $defs: { pattern1: { type: 'array', items: { $ref: '#/$defs/pattern1' } } } },
    ],
    [fromSchema(z.string().max(3)), { type: 'string', maxLength: 3 }],
  ])('describes %s', (pattern, json) => {
    expect(jsonOf(pattern)).toEqual(json)
  })

  test.each([
    [Date],
    [t.bigint],
    [t.set(1)],
    [Number.NaN],
    [/a/i],
    [t.string.min('a')],
    [() => true],
    [v.string()],
    [z.date()],
    [t.subclassOf(Date)],
  ])('says what it cannot say, and where (%#)', (pattern) => {
    expect(() => toJsonSchema({ a: [pattern] })).toThrow(/JSON Schema cannot express .* at a\[0\]\. Pass/)
    const lenient = jsonOf(t.not(pattern), { unrepresentable: 'any' })
    expect(lenient).toEqual({})
  })

  test('gives a generic one alternative for each method', () => {
    const find = dispatch('find')
      .register([t.integer.named('id').describe('Its number'), t.rest(t.string).named('fields')], String, {
        description: 'By id',
      })
      .register([0], String)
      .register([t.of(z.string().default('')).named('name')], String)
      .wrap([t.rest(t.any)], String, { priority: 1 })
    const closed = { type: 'object', additionalProperties: false }
    expect(jsonOf(find)).toEqual({
      type: 'object',
      anyOf: [
        {
          ...closed,
          description: 'By id',
          properties: {
            id: { type: 'integer', description: 'Its number' },
            fields: { type: 'array', items: { type: 'string' } },
          },
          required: ['id'],
        },
        { ...closed, properties: { name: { type: 'string', default: '' } } },
      ],
    })
    expect(() => toJsonSchema(checked([t.string], String))).toThrow('has no name')
    expect(() => toJsonSchema(checked([], String, { when: Boolean }))).toThrow('the guard "Boolean"')
    expect(() => toJsonSchema(t.any, { unrepresentable: 'skip' })).toThrow(DefinitionError)
  })
})

describe('toStandardJsonSchema', () => {
  const search = checked(
    [t.string.named('text'), t.integer.min(1).named('page').default(1)],
    (text, page) => `${text} ${page}`,
  )

  test('serves a tool of the MCP SDK', async () => {
    const server = new McpServer({ name: 'shop', version: '1' })
    server.registerTool('search', { inputSchema: toStandardJsonSchema(search) }, (values) => ({
      content: [{ type: 'text', text: search.byName(values) }],
    }))
    const client = new Client({ name: 'test', version: '1' })
    const [near, far] = InMemoryTransport.createLinkedPair()
    await Promise.all([server.connect(far), client.connect(near)])
    expect((await client.listTools()).tools[0].inputSchema).toMatchObject(jsonOf(search))
    expect((await client.callTool({ name: 'search', arguments: { text: 'tea' } })).content[0].text).toBe('tea 1')
    expect(await client.callTool({ name: 'search', arguments: { text: 'tea', page: 0 } })).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining('integer >= 1') }],
    })
    await client.close()
  })

  test('validates without calling, and has an output only where that can be said', () => {
    const { validate, jsonSchema } = toStandardJsonSchema(search)['~standard']
    expect([validate({ text: 'a' }), validate({ text: 1 }).issues[0].path, validate(1).issues.length]).toEqual([
      { value: { text: 'a' } },
      ['text'],
      1,
    ])
    expect(() => jsonSchema.input({ target: 'openapi-3.0' })).toThrow(DefinitionError)
    const lengths = toStandardJsonSchema(t.string.transform((text) => text.length))['~standard']
    expect(lengths.validate('ab')).toEqual({ value: 2 })
    expect(() => lengths.jsonSchema.output({ target: 'draft-2020-12' })).toThrow('transform')
  })

  test.runIf(canGenerate)('writes draft 7 too, with a schema’s references moved', () => {
    const pattern = t.of({ pair: [t.string, t.rest(t.number)], tree })
    const fits = new Ajv({ strict: false }).compile(
      toStandardJsonSchema(pattern)['~standard'].jsonSchema.input({ target: 'draft-07' }),
    )
    const values = [
      [['a', 1], 1],
      [['a', 'b'], 1],
      [['a'], 'x'],
    ].map(([pair, value]) => ({ pair, tree: { value: 0, children: [{ value }] } }))
    expect(values.map((value) => fits(value))).toEqual([true, false, false])
  })
})

describe('generating', () => {
  const sample = (values) => draw(values, { seed: 1, numRuns: 200 })

  test.each(
    [
      z.object({
        id: z.uuid(),
        email: z.email(),
        url: z.url(),
        at: z.iso.datetime(),
        day: z.iso.date(),
        time: z.iso.time(),
        span: z.iso.duration(),
        v4: z.ipv4(),
        v6: z.ipv6(),
      }),
      z.object({
        step: z.number().multipleOf(0.25).min(1),
        odd: z.int().refine((n) => n % 2),
        code: z.string().length(30),
        words: z.array(z.string().startsWith('a')).min(3),
      }),
      z.discriminatedUnion('type', [
        z.object({ type: z.literal('a') }),
        z.strictObject({ type: z.literal('b'), at: z.date() }),
      ]),
      z.record(z.enum(['a', 'b']), z.tuple([z.base64()], z.boolean())),
      tree,
      fromValibot(v.object({ email: v.pipe(v.string(), v.email()), id: v.pipe(v.string(), v.uuid()) })),
      ...arktypes([{ email: 'string.email', n: '0 < number.integer <= 5', 'tags?': 'string[]' }]),
    ].map((schema) => [schema]),
  )('needs no examples for a schema with a JSON Schema (%#)', (schema) => {
    for (const pattern of [schema, fromSchema(schema)]) {
      const values = sample(argumentsFor(checked([pattern], String))).map(([value]) => value)
      expect(values.filter((value) => schema['~standard'].validate(value).issues)).toEqual([])
      expect(new Set(values.map((value) => JSON.stringify(value))).size).toBeGreaterThan(10)
    }
  })

  test.each([(schema) => schema, fromSchema])('finds the tie between schemas that share values (%#)', (toPattern) => {
    const table = (...schemas) => schemas.reduce((so, schema) => so.register([toPattern(schema)], String), dispatch())
    const kindsIn = (...schemas) => audit(table(...schemas), { seed: 1 }).findings.map(({ kind }) => kind)
    expect(kindsIn(z.object({ id: z.number() }), z.object({ email: z.email() }))).toEqual(['ambiguous'])
    expect(kindsIn(z.number().max(777), z.number().min(777))).toEqual(['ambiguous'])
    expect(kindsIn(z.object({ type: z.literal('a') }), z.object({ type: z.literal('b') }))).toEqual([])
  })

  test.each([
    [/^[a-c]+$/i, /[A-C]/],
    [/^a$/m, /\n/],
    [/^a.b$/s, /a.b/s],
    [/^\p{Nd}$/v, /[^0-9]/],
    [/^[\p{L}--[a-z]]$/v, /\P{ASCII}/u],
    [/^[\p{Lu}\d]{2}$/u, /\d/],
    [/a/y, /^a./],
  ])('honours the flags of %s', (regexp, sign) => {
    expect(sample(arbitrary(regexp)).some((text) => sign.test(text))).toBe(true)
  })

  test('finds a tie in another letter case, at a length, or between classes', () => {
    const tieOf = (...patterns) =>
      audit(
        patterns.reduce((so, pattern) => so.register([pattern], String), dispatch()),
        { seed: 1 },
      ).findings[0]?.args[0]
    expect(tieOf(/^put$/i, /^[A-Z]+$/)).toBe('PUT')
    expect(tieOf(t.string.maxLength(40), t.string.minLength(40))).toHaveLength(40)
    expect(tieOf(t.array(t.integer).maxLength(20), t.array(t.number).minLength(20))).toHaveLength(20)
    expect(tieOf(t.subclassOf(Animal), t.subclassOf(Dog))).toBeUndefined()
  })

  test('takes examples for any pattern', () => {
    const doubled = /^(\w{9})\1$/
    const examples = [
      [doubled, fc.constant('a'.repeat(18))],
      [t.integer.min(0), fc.constant(7)],
      [{ id: t.string }, fc.constant({ id: 'mine' })],
      [String, fc.constant('text')],
    ]
    const pattern = [
      new RegExp(doubled),
      t.of(doubled).minLength(2),
      t.integer.min(0).optional().default(7),
      { id: String },
    ]
    expect(sample(arbitrary(pattern, { examples })).filter(([, , n]) => n !== undefined)[0]).toEqual([
      'a'.repeat(18),
      'a'.repeat(18),
      7,
      { id: 'mine' },
    ])
  })

  test.each([
    t.set(t.integer).minLength(5),
    t
      .record(/^[a-z]{2}$/, 1)
      .minLength(3)
      .maxLength(4),
    t.of(/^a+$/).minLength(40),
    t.of([1, t.rest(2)]).minLength(9),
    t.subclassOf(Dog),
  ])('makes values of %s', (pattern) => {
    expect(sample(arbitrary(pattern)).filter(pattern.test)).toHaveLength(200)
  })
})
