import { dispatch, t } from 'polydispatch'
import { hook, host } from 'polydispatch/hooks'
import { audit } from 'polydispatch/testing'
import { describe, expect, test } from 'vitest'
import { errorOf } from '../support/helpers.js'
import { fastPaths } from './fast-paths.js'

const generic = (...methods) => methods.reduce((so, method) => so.register(...method), dispatch('f'))
const disagreements = async (subject, options) =>
  (await audit(subject, { agree: true, seed: 1, ...options })).findings.filter(({ kind }) => kind === 'disagrees')

describe('agree', () => {
  const [general, shifting] = fastPaths['halving by a shift']

  test('gives the smallest call, both signatures and both outcomes', async () => {
    const report = await audit(generic(general, shifting), { call: true, agree: true, seed: 1 })
    expect(report.findings).toMatchObject([
      {
        kind: 'disagrees',
        args: [2 ** 31],
        signatures: ['f(integer >= 0)', 'f(finite)'],
        outcomes: [{ value: -(2 ** 30) }, { value: 2 ** 30 }],
      },
    ])
    expect(`${report}`).toContain('disagrees: f(2147483648) gives -1073741824, and 1073741824 without that method')
  })

  test.each(Object.entries(fastPaths))(
    'finds the fault in %s, and none in its twin',
    async (_, [slow, faulty, twin]) => {
      const agree = (fast) => disagreements(generic(slow, fast), { agree: [fast[0]] })
      expect(await agree(faulty)).toHaveLength(1)
      expect(await agree(twin)).toEqual([])
    },
  )

  test('checks only the listed methods, and refuses a signature that none has', async () => {
    const half = generic(general, shifting, [[0.5], () => 'meant to differ'])
    expect((await disagreements(half, { agree: [[0.5]] })).map(({ args }) => args)).toEqual([[0.5]])
    expect(errorOf(() => audit(half, { agree: [[t.string]] })).code).toBe('INVALID_DEFINITION')
  })

  test('awaits results, and takes a comparison of its own', async () => {
    const near = generic([[t.finite], async (n) => ({ n })], [[1], () => ({ n: 1.001 })], [[2], () => ({ n: 2 })])
    expect((await disagreements(near)).map(({ args }) => args)).toEqual([[1]])
    expect(await disagreements(near, { equals: (a, b) => Math.abs(a.n - b.n) < 0.01 })).toEqual([])
  })

  test('reports a throw on one side only, and compares with a fallback', async () => {
    const fail = () => JSON.parse('{')
    expect(await disagreements(generic([[t.number], fail], [[1], fail]))).toEqual([])
    expect(await disagreements(generic([[1], () => 1]))).toEqual([])
    const [{ outcomes }] = await disagreements(generic([[1], () => 1]).fallback(fail))
    expect(outcomes).toEqual([{ value: 1 }, { error: expect.any(SyntaxError) }])
  })

  test.each([
    [{ agree: 'yes' }, 'agree must be a boolean or a list of signatures'],
    [{ bypasses: 1 }, 'bypasses must be a boolean'],
    [{ examples: 1 }, 'examples'],
    [{ examples: [1] }, 'examples'],
  ])('refuses %o', (options, message) => {
    expect(errorOf(() => audit(generic(general), options)).message).toContain(message)
  })

  test.each([Uint8Array, Float64Array, BigInt64Array])('generates a %o', async (Class) => {
    const firstOnly = generic([[t.any], (items) => items.length], [[Class], (items) => Math.min(items.length, 1)])
    const [{ args }] = await disagreements(firstOnly)
    expect([args[0].constructor, args[0].length]).toEqual([Class, 2])
  })

  test('gives each side its own arguments', async () => {
    const popping = (items) => items.pop()
    expect(await disagreements(generic([[Array], popping], [[t.array(t.integer)], popping]))).toEqual([])
    const spoiling = generic([[Array], (items) => items], [[t.array(t.integer)], (items) => items.fill(0)])
    expect(await disagreements(spoiling)).toHaveLength(1)
  })
})

describe('a host', () => {
  async function renderer() {
    const render = dispatch('render')
      .register([{ type: 'link' }], () => 'link')
      .register([{ type: 'link', title: t.string }], () => 'titled')
    const app = host({ render, saved: hook('saved') })
    await app.use({ name: 'mail', render: { signature: [{ type: 'link', scheme: 'mailto' }], handler: () => 'mail' } })
    await app.use({
      name: 'mark',
      setup: (on) => void on(render).wrap([{ type: 'link' }], ({ next }, node) => next(node)),
    })
    await app.use({ name: 'broken', saved: { signature: [1], handler: () => JSON.parse('{') } })
    return app
  }
  const summary = ({ findings }) => findings.map(({ kind, hook, plugins }) => `${kind} ${hook} ${plugins}`)

  test('is audited as a whole, and each finding names its plugins', async () => {
    expect(summary(audit(await renderer(), { seed: 1 }))).toEqual(['ambiguous render mail'])
    const report = await audit(await renderer(), { call: true, seed: 1 })
    expect(summary(report)).toEqual(['ambiguous render mail', 'throws saved broken'])
    expect(`${report}`).toContain('from plugin "broken"')
  })

  test('has no one signature to cover', async () => {
    const app = await renderer()
    expect(errorOf(() => audit(app, { covers: [t.any] })).message).toContain('covers is for one generic')
  })

  test('shows on request the calls that go past a wrap', async () => {
    const app = await renderer()
    const bypasses = audit(app, { bypasses: true, seed: 1 }).findings.filter(({ kind }) => kind === 'bypassed')
    expect(bypasses.map(({ args, plugins }) => [app.hooks.render(...args), plugins]).sort()).toEqual([
      ['mail', ['mark', 'mail']],
      ['titled', ['mark']],
    ])
  })
})
