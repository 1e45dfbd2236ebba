import { toStandardJsonSchema as fromValibot } from '@valibot/to-json-schema'
import { type } from 'arktype'
import * as fc from 'fast-check'
import { checked, conversion, dispatch, t } from 'polydispatch'
import { fromSchema } from 'polydispatch/schema'
import { arbitrary, argumentsFor, audit } from 'polydispatch/testing'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { draw } from '../../src/testing/values/draw.js'
import { Animal, Dog } from '../support/helpers.js'

// arktype compiles its own schemas, which is not allowed everywhere that these tests run.
const canGenerate = !process.execArgv.includes('--disallow-code-generation-from-strings')
const arktypes = (definitions) => (canGenerate ? definitions.map((definition) => type(definition)) : [])

const tree = z.object({
  value: z.number(),
  get children() {
    return z.array(tree).optional()
  },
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
      z.object({ token: z.jwt(), face: z.emoji() }),
      z.string().regex(/^(?=.*(\d|[(]))(?!(?:ab)+$)[a-c\d]{6}$/),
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

describe('an audit', () => {
  const nothing = () => {}
  const foundIn = (generic, options) =>
    audit(generic, { seed: 1, numRuns: 1, ...options }).findings.map(({ kind, args }) => [kind, args])

  test('finds a tie that only a conversion makes', () => {
    const conversions = [conversion(777, t.string, String), conversion(777, t.boolean, Boolean)]
    expect(foundIn(dispatch({ conversions }).register([t.string], nothing).register([t.boolean], nothing))).toEqual([
      ['ambiguous', [777]],
    ])
  })

  test('shows a guard the edges of other methods', () => {
    const generic = dispatch()
      .register([t.integer.min(500)], nothing, { when: (n) => n !== 600 && n !== 599 })
      .register([t.integer.max(600)], nothing)
    expect(foundIn(generic)).toEqual([['ambiguous', [500]]])
  })

  test('shrinks a tie that only chance finds, and finds such a gap', () => {
    const above = (limit) => ({ when: (n) => n > limit })
    const generic = dispatch().register([t.integer], nothing, above(20)).register([t.integer], nothing, above(40))
    expect(foundIn(generic, { numRuns: 100 })).toEqual([['ambiguous', [41]]])
    const small = dispatch().register([t.integer], nothing, { when: (n) => n < 50 })
    expect(foundIn(small, { numRuns: 100, covers: [t.integer] })).toEqual([['uncovered', [50]]])
  })

  test('takes a miss in another generic for an error of the method’s own', async () => {
    const other = dispatch('other')
    const generic = dispatch('f')
      .wrap([true], () => other(), { priority: 1 })
      .wrap([t.boolean], ({ next }, flag) => next(flag), { priority: 0.5 })
      .register([false], nothing)
    const { findings } = await audit(generic, { seed: 1, covers: [t.boolean], call: true })
    expect(findings.map(({ kind, error }) => [kind, error?.functionName])).toContainEqual(['throws', 'other'])
  })

  test('reports at most 100 gaps', () => {
    const covers = [t.oneOf(...Array.from({ length: 150 }, (_, n) => `k${n}`))]
    expect(foundIn(dispatch(), { covers })).toHaveLength(100)
  })
})

test('shrinking stays inside the pattern, and leaves alone an example that is outside it', async () => {
  const odd = arbitrary(t.integer.min(0).where((n) => n % 2 === 1))
  const never = fc.property(odd, () => false)
  const check = async (options) => fc.assert(never, { seed: 1, ...options })
  await expect(check({ examples: [[98]] })).rejects.toThrow('Counterexample: [98]')
  await expect(check()).rejects.toThrow(/Counterexample: \[\d*[13579]\]/)
})

test('examples for a literal or an arrow function do not serve a class', () => {
  const examples = [null, 'text', () => true].map((subject) => [subject, fc.constant('text')])
  expect(() => arbitrary(Dog, { examples })).toThrow(/examples/)
})
