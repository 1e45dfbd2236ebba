// Every other way of calling must agree with the model of a plain call, cold and compiled.
import fc from 'fast-check'
import { configure, conversion, dispatch, t } from 'polydispatch'
import { hook } from 'polydispatch/hooks'
import { afterEach, describe, expect, test } from 'vitest'
import * as model from './support/model.js'
import { build, distinct, fallbackNamed, outcomeOf, scenes, settings, signatureOf } from './support/tables.js'

afterEach(() => configure({ codegen: true }))

const tables = scenes((method, args) =>
  fc.record({
    table: fc
      .tuple(
        fc.array(method, { minLength: 1, maxLength: 7, size: 'max' }),
        settings,
        fc.constantFrom(undefined, 'fallback'),
      )
      .map(([methods, options, fallback]) => ({ methods: distinct(methods), ...options, fallback })),
    calls: fc.array(args, { minLength: 3, maxLength: 6 }),
  }),
)

/** Checks the first calls and the last, between which all is compiled. */
function expectAlways(run, calls, expectedOf) {
  const expected = calls.map(expectedOf)
  for (let round = 0; round < 80; round++) {
    const seen = calls.map((args) => outcomeOf(() => run(args)))
    if (round < 2 || round === 79) expect(seen, `round ${round}`).toEqual(expected)
  }
}

describe.each([true, false])('with code generation: %s', (codegen) => {
  test('all and resolve', () => {
    configure({ codegen })
    fc.assert(
      fc.property(tables, ({ table, calls }) => {
        const generic = build(table)
        const implementationFor = (args) =>
          generic.methods[table.methods.findIndex(({ id }) => id === model.call(table, args)[0])]?.implementation
        expectAlways(
          (args) => generic.all(...args),
          calls,
          (args) => model.all(table, args),
        )
        expectAlways((args) => generic.resolve(...args)?.implementation, calls, implementationFor)
      }),
    )
  })

  test('byName, whatever the order of the keys and whichever methods have other names', () => {
    configure({ codegen })
    fc.assert(
      fc.property(tables, fc.uniqueArray(fc.nat(6), { maxLength: 2 }), ({ table, calls }, strangers) => {
        const methods = table.methods.map((method) => ({ ...method, rest: undefined, isWrap: false }))
        const generic = dispatch('f', {
          ties: table.ties,
          conversions: table.conversions.map(({ from, to, convert }) => conversion(from.pattern, to.pattern, convert)),
        })
        const kept = distinct(methods)
        for (const method of kept) {
          const signature = signatureOf(method).map((pattern, index) =>
            t.of(pattern).named(`${strangers.includes(method.id) ? 'other' : 'p'}${index}`),
          )
          generic.register(signature, (...args) => [method.id, ...args], {
            priority: method.priority,
            when: method.guard,
          })
        }
        if (table.fallback) generic.fallback(fallbackNamed(table.fallback))
        const own = kept.filter(({ id }) => !strangers.includes(id))
        const given = calls.filter((args) => args.length && !args.includes(undefined))
        const hasNames = (args) =>
          own.some(({ required, optional }) => required.length + optional.length >= args.length)
        let turn = 0
        const valuesOf = (args) => {
          const entries = args.map((value, index) => [`p${index}`, value])
          return Object.fromEntries(turn++ % 3 ? entries : entries.reverse())
        }
        expectAlways(
          (args) => generic.byName(valuesOf(args)),
          given,
          (args) => (hasNames(args) ? model.call({ ...table, methods: own }, args) : 'NO_MATCH'),
        )
      }),
    )
  })

  test('a hook takes equal signatures, and runs what all would', () => {
    configure({ codegen })
    fc.assert(
      fc.property(tables, ({ table, calls }) => {
        const anything = { pattern: t.any, base: () => true, accepts: () => true, predicates: [] }
        const methods = [...table.methods, table.methods[0]].map((method, id) => ({ ...method, id, isWrap: false }))
        const event = hook('event')
        for (const method of methods)
          event.register(signatureOf(method), (...args) => [method.id, ...args], {
            priority: method.priority,
            when: method.guard,
          })
        const open = methods.map((method) => ({ ...method, rest: method.rest ?? anything }))
        expectAlways(
          (args) => event(...args),
          calls,
          (args) => model.all({ methods: open }, args),
        )
      }),
    )
  })
})
