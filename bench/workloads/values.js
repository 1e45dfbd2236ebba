import { defmulti } from '@thi.ng/defmulti'
import { match as arkMatch, type } from 'arktype'
import { t } from 'polydispatch'
import { match, P } from 'ts-pattern'
import typed from 'typed-function'
import { fail, mixed, random, range, written } from '../support.js'
import { dispatch } from './entry.js'

const edges = [0, 10, 25, 50, 100, 250, 500, 750, 1000]
const bands = range(edges.length - 1).map((index) => [edges[index], edges[index + 1], `(n) => n + ${index}`])
const bandTests = (then) => bands.map(([, high], index) => `if (n < ${high}) return ${then(index)};`).join('')

export const ranges = {
  name: 'numeric ranges',
  inputs: mixed(() => [random(1000)]),
  hand: () =>
    written(`(n) => { if (typeof n === 'number' && n >= 0) { ${bandTests((index) => `n + ${index}`)} } fail() }`, {
      fail,
    }),
  polydispatch: () =>
    bands.reduce(
      (generic, [low, high, run]) => generic.register([t.number.min(low).lt(high)], written(run)),
      dispatch(),
    ),
  'typed-function'() {
    const own = typed.create()
    const testOf = (low, high) => written(`(n) => typeof n === 'number' && n >= ${low} && n < ${high}`)
    own.addTypes(
      bands.map(([low, high]) => ({ name: `From${low}`, test: testOf(low, high) })),
      'number',
    )
    return own(Object.fromEntries(bands.map(([low, , run]) => [`From${low}`, written(run)])))
  },
  'ts-pattern': () =>
    written(
      `(n) => match(n)${bands.map(([low, high, run]) => `.with(P.number.gte(${low}).lt(${high}), ${run})`).join('')}.run()`,
      { match, P },
    ),
  arktype: () =>
    arkMatch({
      ...Object.fromEntries(bands.map(([low, high, run]) => [`${low} <= number < ${high}`, written(run)])),
      default: 'assert',
    }),
  defmulti: () =>
    defmulti(written(`(n) => { ${bandTests(String)} }`), {}, { ...bands.map(([, , run]) => written(run)) }),
}

const remainders = range(6)
const predicateScope = () => Object.fromEntries(remainders.map((at) => [`is${at}`, written(`(n) => n % 6 === ${at}`)]))
const predicateMethods = () => Object.values(predicateScope()).map((test, at) => [test, written(`(n) => n + ${at}`)])
const predicateTests = (then) => remainders.map((at) => `if (is${at}(n)) return ${then(at)};`).join('')

const byPredicates = (name, ties) => ({
  name,
  inputs: mixed(() => [random(6000)]),
  hand: () => written(`(n) => { ${predicateTests((at) => `n + ${at}`)} fail() }`, { ...predicateScope(), fail }),
  polydispatch: () =>
    predicateMethods().reduce((generic, [test, run]) => generic.register([t.when(test)], run), dispatch('f', { ties })),
  'typed-function'() {
    const own = typed.create()
    const methods = predicateMethods()
    own.addTypes(
      methods.map(([test], at) => ({ name: `Is${at}`, test })),
      'number',
    )
    return own(Object.fromEntries(methods.map(([, run], at) => [`Is${at}`, run])))
  },
  'ts-pattern': () =>
    written(`(n) => match(n)${remainders.map((at) => `.when(is${at}, (n) => n + ${at})`).join('')}.run()`, {
      ...predicateScope(),
      match,
    }),
  arktype: () =>
    predicateMethods()
      .reduce((so, [test, run]) => so.case(type.unknown.narrow(test), run), arkMatch)
      .default('assert'),
  defmulti: () =>
    defmulti(
      written(`(n) => { ${predicateTests(String)} }`, predicateScope()),
      {},
      { ...predicateMethods().map(([, run]) => run) },
    ),
})

export const firstPredicate = byPredicates("predicates, ties: 'first'", 'first')
export const allPredicates = { ...byPredicates('predicates, ruling out a tie'), isExtra: true }

export const recursion = {
  name: 'recursion to a literal',
  inputs: mixed(() => [random(10)], 1 << 11),
  hand() {
    const fib = (n) => (n === 0 ? 0 : n === 1 ? 1 : Number.isInteger(n) ? fib(n - 1) + fib(n - 2) : fail())
    return fib
  },
  polydispatch() {
    const fib = dispatch('fib')
      .register([0], () => 0)
      .register([1], () => 1)
      .register([t.integer], (n) => fib(n - 1) + fib(n - 2))
    return fib
  },
  'typed-function'() {
    const own = typed.create()
    own.addTypes(
      [
        { name: 'Zero', test: (n) => n === 0 },
        { name: 'One', test: (n) => n === 1 },
        { name: 'Integer', test: Number.isInteger },
      ],
      'number',
    )
    return own({ Zero: () => 0, One: () => 1, Integer: own.referToSelf((fib) => (n) => fib(n - 1) + fib(n - 2)) })
  },
  'ts-pattern'() {
    const fib = (n) =>
      match(n)
        .with(0, () => 0)
        .with(1, () => 1)
        .with(P.number.int(), () => fib(n - 1) + fib(n - 2))
        .run()
    return fib
  },
  arktype() {
    const fib = arkMatch({
      0: () => 0,
      1: () => 1,
      'number.integer': (n) => fib(n - 1) + fib(n - 2),
      default: 'assert',
    })
    return fib
  },
  defmulti() {
    const fib = defmulti((n) => n, {}, { 0: () => 0, 1: () => 1 })
    fib.setDefault((n) => fib(n - 1) + fib(n - 2))
    return fib
  },
}
