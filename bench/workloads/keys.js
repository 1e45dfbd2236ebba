import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { defmulti } from '@thi.ng/defmulti'
import { parse } from 'acorn'
import { match as arkMatch } from 'arktype'
import { match } from 'ts-pattern'
import typed from 'typed-function'
import { fail, mixed, pick, range, written } from '../support.js'
import { dispatch } from './entry.js'

function nodesOf(value) {
  if (typeof value !== 'object' || value === null) return []
  const inside = Object.values(value).flatMap(nodesOf)
  return typeof value.type === 'string' ? [value, ...inside] : inside
}

/** One method for each key, found in the argument itself or in its `type`. */
export function byKey(name, keys, inputs, isTag) {
  const keyOf = isTag ? 'x.type' : 'x'
  const bodyOf = (index) => `${isTag ? 'x.start' : 'x.length'} + ${index}`
  const methods = () => keys.map((key, index) => [key, written(`(x) => ${bodyOf(index)}`)])
  const patternOf = (key) => (isTag ? { type: key } : key)
  return {
    name,
    inputs,
    hand() {
      const cases = keys.map((key, index) => `case '${key}': return ${bodyOf(index)};`)
      return written(`(x) => { switch (${keyOf}) { ${cases.join('')} default: fail() } }`, { fail })
    },
    'hand, with a table': () => written(`(x) => (table.get(${keyOf}) ?? fail)(x)`, { table: new Map(methods()), fail }),
    polydispatch: () => methods().reduce((generic, [key, run]) => generic.register([patternOf(key)], run), dispatch()),
    'typed-function'() {
      const own = typed.create()
      own.addTypes(keys.map((key) => ({ name: `Is${key}`, test: written(`(x) => ${keyOf} === '${key}'`) })))
      return own(Object.fromEntries(methods().map(([key, run]) => [`Is${key}`, run])))
    },
    'ts-pattern'() {
      const cases = keys.map((key, index) => `.with(${JSON.stringify(patternOf(key))}, (x) => ${bodyOf(index)})`)
      return written(`(x) => match(x)${cases.join('')}.run()`, { match })
    },
    arktype() {
      const cases = { ...Object.fromEntries(methods().map(([key, run]) => [`'${key}'`, run])), default: 'assert' }
      return isTag ? arkMatch.at('type').match(cases) : arkMatch(cases)
    },
    defmulti: () => defmulti(written(`(x) => ${keyOf}`), {}, Object.fromEntries(methods())),
  }
}

/** Keys as a program's literals and `JSON.parse` give them: interned, not freshly joined. */
export const keysUpTo = (count) => Object.keys(Object.fromEntries(range(count).map((index) => [`key${index}`])))

const source = readFileSync(fileURLToPath(import.meta.resolve('acorn')), 'utf8')
const nodes = nodesOf(parse(source, { ecmaVersion: 'latest', sourceType: 'module' }))
const types = [...new Set(nodes.map(({ type }) => type))].sort()
const keys = keysUpTo(1000)

export const syntaxTree = byKey(
  'tags of a syntax tree',
  types,
  mixed(() => [pick(nodes)]),
  true,
)
export const stringKeys = byKey(
  '1,000 string keys',
  keys,
  mixed(() => [pick(keys)], 1 << 13),
  false,
)
