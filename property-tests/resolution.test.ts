import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { configure, dispatch, t } from 'polydispatch'
import * as mini from 'polydispatch/mini'
import { afterEach, describe, expect, test } from 'vitest'
import { asked, catalogue, universe } from './support/catalogue.js'
import * as model from './support/model.js'
import { build, distinct, outcomeOf, scenes, settings, signatureOf, withOptions } from './support/tables.js'

afterEach(() => configure({ codegen: true }))

const tables = scenes((method, args) =>
  fc.record({
    table: fc
      .tuple(
        fc.array(method, { minLength: 1, maxLength: 10, size: 'max' }),
        settings,
        fc.constantFrom(undefined, 'fallback'),
      )
      .map(([methods, options, fallback]) => ({ methods: distinct(methods), ...options, fallback })),
    calls: fc.array(args, { minLength: 4, maxLength: 12 }),
  }),
)

/** Repeats calls until they are compiled. Half come late, and so leave the compiled paths. */
function expectAlways(generic, calls, expected, check = () => {}) {
  for (let round = 0; round < 70; round++) {
    for (const [index, args] of calls.entries()) {
      if (round < 35 && index % 2) continue
      asked.length = 0
      const outcome = outcomeOf(() => generic(...args))
      if (!isDeepStrictEqual(outcome, expected[index]))
        expect(outcome, `call ${index}, round ${round}`).toEqual(expected[index])
      check(outcome, args)
    }
  }
}

describe.each([
  ['generated code', true],
  ['the walk', false],
])('%s', (_, codegen) => {
  test('agrees with the model, cold and warm, and runs a predicate at most once for an argument', () => {
    configure({ codegen })
    fc.assert(
      fc.property(tables, ({ table, calls }) => {
        const hasWraps = table.methods.some(({ isWrap }) => isWrap)
        const expected = calls.map((args) => model.call(table, args))
        expectAlways(build(table), calls, expected, (outcome, args) => {
          if (typeof outcome === 'string' || hasWraps) return
          for (const [predicate, value] of asked) {
            const runs = asked.filter((other) => other[0] === predicate && Object.is(other[1], value)).length
            if (runs > args.filter((arg) => Object.is(arg, value)).length)
              throw new Error(`A predicate ran ${runs} times`)
          }
        })
      }),
    )
  })

  test('agrees with the model on further arguments, final wraps, symmetric methods and costs', () => {
    configure({ codegen })
    fc.assert(
      fc.property(withOptions(tables), ({ table, calls }) => {
        const generic = build(table)
        expectAlways(
          generic,
          calls,
          calls.map((args) => model.call(table, args)),
        )
        for (const args of calls) expect(generic.all(...args)).toEqual(model.all(table, args))
      }),
    )
  })

  test('agrees with the model on calls too long to have a plan', () => {
    configure({ codegen })
    fc.assert(
      fc.property(tables, ({ table, calls }) => {
        const methods = table.methods.map((method) => ({ ...method, rest: method.rest ?? method.required.at(-1) }))
        const variadic = { ...table, methods: distinct(methods) }
        const generic = build(variadic)
        for (const args of calls) {
          const long = [...args.slice(0, 2), ...new Array(35).fill(args[0]), ...args.slice(2)]
          expect(outcomeOf(() => generic(...long))).toEqual(model.call(variadic, long))
        }
      }),
    )
  })

  test('finds every key and class in tables large enough to be looked up', () => {
    configure({ codegen })
    const classes = [class {}]
    for (let index = 1; index < 60; index++) classes.push(class extends classes[index < 40 ? 0 : index - 20] {})
    const kinds = {
      strings: [(n) => `k${n}`, (n) => `k${n}`],
      mixed: [
        (n) => [n, `${n}`, BigInt(n), Number.NaN][n ? n % 3 : 3],
        (n) => [n, `${n}`, BigInt(n), Number.NaN][n ? n % 3 : 3],
      ],
      tags: [(n) => ({ tag: `k${n}` }), (n) => ({ tag: `k${n}` })],
      ranges: [(n) => t.number.min(n).lt(n + 1), (n) => n + (n % 2) / 2],
      classes: [(n) => classes[n], (n) => new classes[n]()],
    }
    fc.assert(
      fc.property(
        fc.constantFrom(...Object.keys(kinds)),
        fc.uniqueArray(fc.nat(20)),
        fc.nat(3),
        (kind, gaps, every) => {
          const [patternOf, sampleOf] = kinds[kind]
          const numbers = Array.from({ length: kind === 'classes' ? 60 : 120 }, (_, n) => n)
          const isFiled = (n) => !gaps.includes(n)
          const isPicky = (n) => every > 0 && n % every === 0
          const generic = dispatch().fallback(() => 'none')
          for (const n of numbers.filter(isFiled))
            generic.register([patternOf(n), isPicky(n) ? t.string : t.any], () => n)
          const ancestry = (n) => (kind !== 'classes' || !n ? [n] : [n, ...ancestry(n < 40 ? 0 : n - 20)])
          const calls = numbers.flatMap((n) => [
            [n, 'text'],
            [n, 1],
          ])
          const expected = calls.map(([n, second]) => {
            const fitting = ancestry(n).filter((each) => isFiled(each) && (second === 'text' || !isPicky(each)))
            const isCrossed = fitting.length > 1 && !isPicky(fitting[0]) && fitting.some(isPicky)
            return isCrossed ? 'AMBIGUOUS_MATCH' : (fitting[0] ?? 'none')
          })
          expectAlways(
            generic,
            [...calls.map(([n, second]) => [sampleOf(n), second]), ['toString', 1], [null, 1]],
            [...expected, 'none', 'none'],
          )
        },
      ),
      process.env.FUZZ ? {} : { numRuns: 25 },
    )
  })
})

test('finds every range in a table large enough to index them, also from a child', () => {
  const edge = fc.oneof(
    fc.integer({ min: -40, max: 40 }),
    fc.double({ noNaN: true }),
    fc.integer({ min: -80, max: 80 }).map((n) => n / 8),
  )
  const band = fc.record({ ends: fc.tuple(edge, edge), isWhole: fc.boolean() })
  fc.assert(
    fc.property(
      fc.array(band, { minLength: 50, maxLength: 70 }),
      fc.boolean(),
      fc.boolean(),
      (given, codegen, isNested) => {
        configure({ codegen })
        const bands = given.map(({ ends: [a, b], isWhole }) => ({ low: Math.min(a, b), high: Math.max(a, b), isWhole }))
        const wrapped = (inner) => (isNested ? { n: inner } : inner)
        const signature = ({ low, high, isWhole }) => [wrapped((isWhole ? t.integer : t.number).min(low).max(high))]
        const parent = dispatch().fallback(() => -1)
        for (const [priority, each] of bands.entries()) parent.register(signature(each), () => priority, { priority })
        const last = bands.length - 1
        const child = parent.extend().register(signature(bands[last]), () => last, { priority: last })
        expect(child.methods).toHaveLength(bands.length)
        const values = [
          '1',
          Number.NaN,
          ...bands.slice(-12).flatMap(({ low, high }) => [low, high, low / 2 + high / 2, high + 1]),
        ]
        const expected = values.map((value) =>
          bands.findLastIndex(
            ({ low, high, isWhole }) =>
              typeof value === 'number' && value >= low && value <= high && (!isWhole || Number.isInteger(value)),
          ),
        )
        expectAlways(
          child,
          values.map((value) => [wrapped(value)]),
          expected,
        )
      },
    ),
    process.env.FUZZ ? {} : { numRuns: 40 },
  )
})

test('the small entry has the same duplicates, winners and ties as the main one, and as the model', () => {
  const scene = scenes((method, args) => fc.tuple(fc.array(method, { maxLength: 24, size: 'max' }), fc.array(args)))
  fc.assert(
    fc.property(scene, settings, fc.constantFrom(undefined, 'pass'), ([given, calls], { ties }, extra) => {
      const [small, main] = [mini.dispatch, dispatch].map((make) => make('f', { ties, extra }))
      const methods = given
        .map((method, id) => ({ ...method, id, isWrap: false }))
        .filter((method) => {
          const signature = signatureOf(method).map((pattern) => t.of(pattern))
          const options = { priority: method.priority, when: method.guard }
          const add = (to) => outcomeOf(() => !!to.register(signature, (...args) => [method.id, ...args], options))
          const outcome = add(main)
          expect(add(small)).toBe(outcome)
          return outcome === true
        })
      const expected = calls.map((args) => model.call({ methods, ties, extra }, args))
      expect(calls.map((args) => outcomeOf(() => main(...args)))).toEqual(expected)
      expectAlways(small, calls, expected)
    }),
  )
})

test('resolve, explain and all agree with the model', () => {
  fc.assert(
    fc.property(tables, ({ table, calls }) => {
      const generic = build(table)
      for (const args of calls) {
        const expected = model.call(table, args)
        const index = table.methods.findIndex(({ id }) => id === expected[0])
        const outcome = { AMBIGUOUS_MATCH: 'ambiguous', NO_MATCH: 'no match', fallback: 'fallback' }[
          Array.isArray(expected) ? expected[0] : expected
        ]
        expect(generic.resolve(...args)?.implementation).toBe(generic.methods[index]?.implementation)
        expect(generic.explain(...args).outcome).toBe(outcome ?? 'method')
        expect(generic.all(...args)).toEqual(model.all(table, args))
      }
    }),
  )
})

test('shuffling registration changes nothing, not even a message', () => {
  const report = (generic, args) => {
    try {
      return generic(...args)
    } catch (error) {
      return error.code === 'NO_MATCH' ? error.candidates : error.message
    }
  }
  fc.assert(
    fc.property(tables, fc.array(fc.nat(), { minLength: 10, maxLength: 10 }), ({ table, calls }, keys) => {
      const shuffled = [...table.methods].sort((a, b) => keys[a.id] - keys[b.id])
      const [one, other] = [table.methods, shuffled].map((methods) => build({ ...table, methods, ties: undefined }))
      for (const args of calls) expect(report(other, args)).toEqual(report(one, args))
    }),
  )
})

test('every pattern in the catalogue means what the model says, and equal ones are duplicates', () => {
  for (const entry of catalogue) {
    expect(universe.filter(t.of(entry.pattern).test), `${entry}`).toEqual(universe.filter(entry.accepts))
    for (const other of catalogue) {
      const generic = dispatch().register(signatureOf({ required: [entry], optional: [] }), () => 0)
      const isRefused = outcomeOf(() => generic.register([other.pattern], () => 1)) === 'DUPLICATE_SIGNATURE'
      expect(isRefused, `${entry} and ${other}`).toBe(model.isEqual(entry, other))
    }
  }
})
