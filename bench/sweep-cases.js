// Every kind of pattern inside every other, each with the source of a hand-written test and some values.
import { t } from 'polydispatch'

class Pet {}
class Dog extends Pet {}
const isEven = (n) => n % 2 === 0
const WORD = /^[a-z]+$/

/** What the hand-written tests may mention. */
export const scope = { Pet, isEven, WORD }

/** `test` takes the name of a variable. */
export const leaves = {
  string: { pattern: t.string, test: (v) => `typeof ${v}==='string'`, values: ['a', 'bc'] },
  range: {
    pattern: t.integer.min(0).max(99),
    test: (v) => `Number.isInteger(${v})&&${v}>=0&&${v}<=99`,
    values: [1, 50],
  },
  choices: { pattern: t.oneOf('a', 'b', 'c'), test: (v) => `${v}==='a'||${v}==='b'||${v}==='c'`, values: ['a', 'c'] },
  class: { pattern: t.of(Pet), test: (v) => `${v} instanceof Pet`, values: [new Pet(), new Dog()] },
  date: { pattern: t.of(Date), test: (v) => `${v} instanceof Date`, values: [new Date(0), new Date(1)] },
  subclass: {
    pattern: t.subclassOf(Pet),
    test: (v) => `${v}===Pet||typeof ${v}==='function'&&${v}.prototype instanceof Pet`,
    values: [Pet, Dog],
  },
  regexp: { pattern: t.of(WORD), test: (v) => `typeof ${v}==='string'&&WORD.test(${v})`, values: ['a', 'word'] },
  length: {
    pattern: t.string.minLength(2).maxLength(8),
    test: (v) => `typeof ${v}==='string'&&${v}.length>=2&&${v}.length<=8`,
    values: ['abc', 'longer'],
  },
  predicate: { pattern: t.number.where(isEven), test: (v) => `typeof ${v}==='number'&&isEven(${v})`, values: [2, 40] },
}

const isObject = (v) => `typeof ${v}==='object'&&${v}!==null`

/** `body` is that of a function of `v`, given the name of the inner test; `self` is its own name. */
export const holders = {
  shape: {
    pattern: (inner) => t.of({ id: t.number, part: inner }),
    body: (inner) => `return ${isObject('v')}&&typeof v.id==='number'&&${inner}(v.part)`,
    value: (part) => ({ id: 1, part }),
  },
  exact: {
    pattern: (inner) => t.exact({ only: inner }),
    body: (inner) =>
      `if(!(${isObject('v')}))return false;for(const k in v)if(k!=='only')return false;return ${inner}(v.only)`,
    value: (only) => ({ only }),
  },
  tuple: {
    pattern: (inner) => t.of([t.string, inner]),
    body: (inner) => `return Array.isArray(v)&&v.length===2&&typeof v[0]==='string'&&${inner}(v[1])`,
    value: (item) => ['a', item],
  },
  array: {
    pattern: t.array,
    body: (inner) =>
      `if(!Array.isArray(v))return false;for(let i=0;i<v.length;i++)if(!${inner}(v[i]))return false;return true`,
    value: (a, b) => [a, b, a],
  },
  record: {
    pattern: (inner) => t.record(inner),
    body: (inner) => `if(!(${isObject('v')}))return false;for(const k in v)if(!${inner}(v[k]))return false;return true`,
    value: (a, b) => ({ a, b }),
  },
  set: {
    pattern: t.set,
    body: (inner) => `if(!(v instanceof Set))return false;for(const x of v)if(!${inner}(x))return false;return true`,
    value: (a, b) => new Set([a, b]),
  },
  map: {
    pattern: (inner) => t.map(t.string, inner),
    body: (inner) =>
      `if(!(v instanceof Map))return false;for(const[k,x]of v)if(typeof k!=='string'||!${inner}(x))return false;return true`,
    value: (a, b) => new Map(Object.entries({ a, b })),
  },
  union: {
    pattern: (inner) => t.union(t.boolean, inner),
    body: (inner) => `return typeof v==='boolean'||${inner}(v)`,
    value: (a) => a,
  },
  not: {
    pattern: (inner) => t.and(t.not(null), inner),
    body: (inner) => `return v!==null&&${inner}(v)`,
    value: (a) => a,
  },
  optional: {
    pattern: (inner) => t.of({ maybe: inner.optional() }),
    body: (inner) => `return ${isObject('v')}&&(v.maybe===undefined||${inner}(v.maybe))`,
    value: (maybe) => ({ maybe }),
  },
  lazy: {
    pattern: (inner) => t.lazy((self) => ({ item: inner, next: t.union(null, self) })),
    body: (inner, self) => `return ${isObject('v')}&&${inner}(v.item)&&(v.next===null||${self}(v.next))`,
    value: (a, b) => ({ item: a, next: { item: b, next: { item: a, next: null } } }),
  },
}

function nested(holder, { pattern, source, name, values: [a, b] }) {
  const self = `${name}_`
  return {
    pattern: holder.pattern(pattern),
    source: `${source}function ${self}(v){${holder.body(name, self)}}`,
    name: self,
    values: [holder.value(a, b), holder.value(b, a)],
  }
}

const compiled = ({ pattern, test, values }) => ({
  pattern,
  source: `function is(v){return ${test('v')}}`,
  name: 'is',
  values,
})

/** Each leaf in each holder, and each holder in each other. */
export const cases = Object.entries(holders).flatMap(([outer, holder]) => [
  ...Object.entries(leaves).map(([inner, leaf]) => ({
    label: `${inner} in ${outer}`,
    ...nested(holder, compiled(leaf)),
  })),
  ...Object.entries(holders).map(([inner, middle]) => ({
    label: `${inner} in ${outer}`,
    ...nested(holder, nested(middle, compiled(leaves.range))),
  })),
])
