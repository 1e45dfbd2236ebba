import { defmulti } from '@thi.ng/defmulti'
import { match as arkMatch } from 'arktype'
import { conversion, t } from 'polydispatch'
import { match, P } from 'ts-pattern'
import typed from 'typed-function'
import { fail, mixed, pick, random, written } from '../support.js'
import { dispatch } from './entry.js'

const samples = { number: () => random(100), string: () => pick(['a', 'bc', 'def']), boolean: () => random(2) === 0 }

/** Overloads on `typeof`. Each row is a signature and the body of its implementation. */
function byTypes(name, rows, hand) {
  const parameters = ['a', 'b', 'c', 'd'].slice(0, rows[0][0].length).join()
  const methods = () => rows.map(([types, body]) => [types, written(`(${parameters}) => ${body}`)])
  const typesOf = parameters.replace(/\w/g, 'typeof $&').replaceAll(',', ' + "," + ')
  const cases = rows.map(
    ([types, body]) => `.with([${types.map((type) => `P.${type}`)}], ([${parameters}]) => ${body})`,
  )
  return {
    name,
    inputs: mixed(() => pick(rows)[0].map((type) => samples[type]())),
    hand: () => hand,
    polydispatch: () =>
      methods().reduce(
        (generic, [types, run]) =>
          generic.register(
            types.map((type) => t[type]),
            run,
          ),
        dispatch(),
      ),
    'typed-function': () => typed(Object.fromEntries(methods())),
    'ts-pattern': () => written(`(${parameters}) => match([${parameters}])${cases.join('')}.run()`, { match, P }),
    arktype() {
      const matcher = rows.reduce(
        (so, [types, body]) => so.case(types, written(`([${parameters}]) => ${body}`)),
        arkMatch,
      )
      return written(`(${parameters}) => run([${parameters}])`, { run: matcher.default('assert') })
    },
    defmulti: () => defmulti(written(`(${parameters}) => ${typesOf}`), {}, Object.fromEntries(methods())),
  }
}

export const twoPrimitives = byTypes(
  'two primitives',
  [
    [['number', 'number'], 'a + b'],
    [['number', 'string'], 'a + b.length'],
    [['string', 'number'], 'a.length - b'],
    [['string', 'string'], 'a.length * b.length'],
  ],
  (a, b) => {
    if (typeof a === 'number') {
      if (typeof b === 'number') return a + b
      if (typeof b === 'string') return a + b.length
    } else if (typeof a === 'string') {
      if (typeof b === 'number') return a.length - b
      if (typeof b === 'string') return a.length * b.length
    }
    return fail()
  },
)

export const threeArguments = byTypes(
  'three arguments',
  [
    [['number', 'number', 'number'], 'a + b + c'],
    [['number', 'number', 'boolean'], 'c ? a : b'],
    [['number', 'string', 'number'], 'a + b.length - c'],
    [['string', 'number', 'number'], 'a.length + b * c'],
    [['string', 'string', 'boolean'], 'c ? a.length : b.length'],
  ],
  (a, b, c) => {
    if (typeof a === 'number') {
      if (typeof b === 'number') {
        if (typeof c === 'number') return a + b + c
        if (typeof c === 'boolean') return c ? a : b
      } else if (typeof b === 'string' && typeof c === 'number') return a + b.length - c
    } else if (typeof a === 'string') {
      if (typeof b === 'number' && typeof c === 'number') return a.length + b * c
      if (typeof b === 'string' && typeof c === 'boolean') return c ? a.length : b.length
    }
    return fail()
  },
)

export const fourArguments = byTypes(
  'four arguments',
  [
    [['number', 'number', 'number', 'number'], 'a + b + c + d'],
    [['number', 'number', 'number', 'string'], 'a + b + c + d.length'],
    [['number', 'string', 'boolean', 'number'], 'c ? a + d : b.length'],
    [['string', 'number', 'number', 'boolean'], 'd ? a.length : b + c'],
    [['string', 'string', 'string', 'string'], 'a.length + b.length + c.length + d.length'],
  ],
  (a, b, c, d) => {
    if (typeof a === 'number') {
      if (typeof b === 'number' && typeof c === 'number') {
        if (typeof d === 'number') return a + b + c + d
        if (typeof d === 'string') return a + b + c + d.length
      } else if (typeof b === 'string' && typeof c === 'boolean' && typeof d === 'number') return c ? a + d : b.length
    } else if (typeof a === 'string') {
      if (typeof b === 'number' && typeof c === 'number' && typeof d === 'boolean') return d ? a.length : b + c
      if (typeof b === 'string' && typeof c === 'string' && typeof d === 'string') {
        return a.length + b.length + c.length + d.length
      }
    }
    return fail()
  },
)

export const conversions = {
  name: 'conversions',
  inputs: mixed(() => [0, 1].map(() => samples[pick(['number', 'number', 'boolean', 'string'])]())),
  hand() {
    const toNumber = (x) =>
      typeof x === 'number' ? x : typeof x === 'boolean' ? +x : typeof x === 'string' ? x.length : fail()
    return (a, b) => toNumber(a) + toNumber(b)
  },
  polydispatch: () =>
    dispatch('add', {
      conversions: [conversion(t.boolean, t.number, (x) => +x), conversion(t.string, t.number, (x) => x.length)],
    }).register([t.number, t.number], (a, b) => a + b),
  'typed-function'() {
    const own = typed.create()
    own.addConversion({ from: 'boolean', to: 'number', convert: (x) => +x })
    own.addConversion({ from: 'string', to: 'number', convert: (x) => x.length })
    return own({ 'number, number': (a, b) => a + b })
  },
}
