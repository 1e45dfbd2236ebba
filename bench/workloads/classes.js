import { defmulti } from '@thi.ng/defmulti'
import { match as arkMatch, type } from 'arktype'
import { match, P } from 'ts-pattern'
import typed from 'typed-function'
import { fail, mixed, pick, random, range, written } from '../support.js'
import { dispatch } from './entry.js'

/** Pairs of instances from a tree of classes, in which each class has `fanOut` subclasses. */
function classPairs(count, fanOut, methodCount) {
  const parentOf = (index) => Math.floor((index - 1) / fanOut)
  const lineOf = (index) => (index ? [index, ...lineOf(parentOf(index))] : [0])
  const classes = []
  for (const index of range(count)) {
    classes.push(
      written(`class C${index} ${index ? 'extends Base {}' : '{ mass = 1 }'}`, { Base: classes[parentOf(index)] }),
    )
  }
  const scope = Object.fromEntries(classes.map((Class) => [Class.name, Class]))

  // Random pairs, each with the pairs that settle its ties.
  const pairs = [[0, 0]]
  const narrower = (a, b) => (lineOf(a).includes(b) ? a : lineOf(b).includes(a) ? b : undefined)
  const add = (a, b) => {
    if (a === undefined || b === undefined || pairs.some(([c, d]) => a === c && b === d)) return
    pairs.push([a, b])
    for (const [c, d] of [...pairs]) add(narrower(a, c), narrower(b, d))
  }
  while (pairs.length < methodCount) add(random(count), random(count))
  // Most specific first, as the libraries that take the first match need.
  pairs.sort(([a, b], [c, d]) => c + d - (a + b))
  const bodyOf = (index) => `a.mass + ${index}`
  const methods = () => pairs.map((pair, index) => [pair, written(`(a, b) => ${bodyOf(index)}`)])
  const winnerOf = (x, y) => pairs.findIndex(([a, b]) => lineOf(x).includes(a) && lineOf(y).includes(b))

  /** `instanceof` tests nested as the classes are, leaving out those that change nothing. */
  const tree = (variable, leaf, index = 0) => {
    const own = leaf(index)
    const tests = range(count)
      .filter((sub) => sub && parentOf(sub) === index)
      .map((sub) => [sub, tree(variable, leaf, sub)])
      .filter(([, code]) => code !== own)
    return tests.map(([sub, code]) => `if (${variable} instanceof C${sub}) { ${code} } `).join('') + own
  }
  const instances = classes.map((Class) => new Class())

  return {
    name: `class pairs, ${count} classes`,
    inputs: mixed(() => [pick(instances), pick(instances)]),
    hand() {
      const tests = tree('a', (x) => tree('b', (y) => `return ${bodyOf(winnerOf(x, y))}`))
      return written(`(a, b) => { if (!(a instanceof C0 && b instanceof C0)) fail(); ${tests} }`, { ...scope, fail })
    },
    'hand, with a table'() {
      const all = methods()
      const rowOf = (x) => new Map(classes.map((Class, y) => [Class, all[winnerOf(x, y)][1]]))
      const table = new Map(classes.map((Class, x) => [Class, rowOf(x)]))
      return written('(a, b) => table.get(a.constructor).get(b.constructor)(a, b)', { table })
    },
    polydispatch: () =>
      methods().reduce((generic, [[a, b], run]) => generic.register([classes[a], classes[b]], run), dispatch()),
    'typed-function'() {
      const own = typed.create()
      const types = classes.map((Class) => ({
        name: Class.name,
        test: written('(x) => x instanceof Class', { Class }),
      }))
      own.addTypes(types.reverse(), 'Object')
      return own(Object.fromEntries(methods().map(([[a, b], run]) => [`C${a},C${b}`, run])))
    },
    'ts-pattern'() {
      const cases = pairs.map(
        ([a, b], index) => `.with([P.instanceOf(C${a}), P.instanceOf(C${b})], ([a]) => ${bodyOf(index)})`,
      )
      return written(`(a, b) => match([a, b])${cases.join('')}.run()`, { ...scope, match, P })
    },
    arktype() {
      const cases = pairs.map((pair, index) => [
        pair.map((at) => type.instanceOf(classes[at])),
        written(`([a]) => ${bodyOf(index)}`),
      ])
      const run = cases.reduce((matcher, entry) => matcher.case(...entry), arkMatch).default('assert')
      return written('(a, b) => run([a, b])', { run })
    },
    defmulti() {
      const relations = range(count).flatMap((x) => range(count).map((y) => [`C${x},C${y}`, pairs[winnerOf(x, y)]]))
      const generic = defmulti(written('(a, b) => a.constructor.name + "," + b.constructor.name'))
      for (const [[a, b], run] of methods()) generic.add(`C${a},C${b}`, run)
      for (const [key, [a, b]] of relations) if (key !== `C${a},C${b}`) generic.isa(key, `C${a},C${b}`)
      return generic
    },
  }
}

export const fewClasses = classPairs(8, 2, 33)
export const manyClasses = classPairs(64, 4, 100)
