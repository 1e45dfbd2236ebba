// Twenty fast paths, each with a fault of a kind that real code has, and a twin without it.
import { t } from 'polydispatch'

const int32 = t.integer.min(-(2 ** 31)).lt(2 ** 31)
const natural = t.integer.min(0)
const numbers = t.array(t.integer.min(-1000).max(1000))
const strings = t.array(t.string)
const ascending = (a, b) => a - b
const sum = (items) => [...items].reduce((total, item) => total + item, 0)

/** Each is a general method, a faulty fast one and a correct fast one, as a signature and a function. */
export const fastPaths = {
  'halving by a shift': [
    [[t.finite], (n) => Math.floor(n / 2)],
    [[natural], (n) => n >> 1],
    [[int32.gt(0)], (n) => n >> 1],
  ],
  'a remainder by a mask': [
    [[t.finite], (n) => n % 8],
    [[t.integer], (n) => n & 7],
    [[int32.gt(0)], (n) => n & 7],
  ],
  'truncating without a sign': [
    [[t.finite], Math.trunc],
    [[t.finite.min(1)], (n) => n >>> 0],
    [[t.finite.min(1).lt(2 ** 32)], (n) => n >>> 0],
  ],
  'negating by subtraction': [
    [[t.number], (n) => -n],
    [[t.integer], (n) => 0 - n],
    [[t.integer], (n) => -1 * n],
  ],
  'multiplying in 32 bits': [
    [[t.finite, t.finite], (a, b) => a * b],
    [[int32.gt(0), int32.gt(0)], Math.imul],
    [[int32.gt(0).lt(2 ** 15), int32.gt(0).lt(2 ** 15)], Math.imul],
  ],
  'the next bigint by way of a double': [
    [[t.bigint], (n) => n + 1n],
    [[t.bigint.min(0n).lt(2n ** 60n)], (n) => BigInt(Number(n) + 1)],
    [[t.bigint.min(0n).lt(2n ** 52n)], (n) => BigInt(Number(n) + 1)],
  ],
  'digits by String': [
    [[t.finite], (n) => BigInt(Math.trunc(n)).toString()],
    [[t.integer], String],
    [[int32], String],
  ],
  'the sign by division': [
    [[t.number], Math.sign],
    [[t.integer], (n) => n / Math.abs(n)],
    [[t.integer], (n) => (n ? n / Math.abs(n) : n)],
  ],
  'the largest by reduce': [
    [[t.iterable], (items) => Math.max(...items)],
    [[numbers], (items) => items.reduce((a, b) => Math.max(a, b))],
    [[numbers], (items) => items.reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY)],
  ],
  'sorting with no comparison': [
    [[t.iterable], (items) => [...items].sort(ascending)],
    [[numbers], (items) => [...items].sort()],
    [[numbers], (items) => items.slice().sort(ascending)],
  ],
  'reversing in place, and then reading': [
    [[t.iterable], (items) => [[...items].reverse(), [...items][0]]],
    [[numbers], (items) => [items.reverse(), items[0]]],
    [[numbers], (items) => [items.toReversed(), items[0]]],
  ],
  'a count kept in a byte': [
    [[t.iterable], (items) => [...items].length],
    [[numbers], (items) => Uint8Array.of(items.length)[0]],
    [[numbers], (items) => items.length],
  ],
  'a sum unrolled in pairs': [
    [[t.iterable], sum],
    [[numbers.minLength(2)], (items) => sum(items.slice(0, items.length & ~1))],
    [[numbers.minLength(2)], (items) => sum(items.slice(0, items.length & ~1)) + (items.length & 1 ? items.at(-1) : 0)],
  ],
  'doubling a typed array in its own type': [
    [[t.iterable], (items) => [...items].map((item) => 2 * item)],
    [[t.and(Uint8Array, t.iterable)], (bytes) => [...bytes.map((item) => 2 * item)]],
    [[t.and(Uint8Array, t.iterable)], (bytes) => Array.from(bytes, (item) => 2 * item)],
  ],
  'counting characters by length': [
    [[t.iterable], (items) => [...items].length],
    [[t.string], (text) => text.length],
    [[t.string], (text) => text.match(/./gsu)?.length ?? 0],
  ],
  'reversing text by units': [
    [[t.iterable], (items) => [...items].reverse().join('')],
    [[t.string], (text) => text.split('').reverse().join('')],
    [[t.string], (text) => Array.from(text).reduce((so, character) => character + so, '')],
  ],
  'quoting by hand': [
    [[t.any], (value) => JSON.stringify(value)],
    [[t.string], (text) => (/["\\\p{Cc}]/u.test(text) ? JSON.stringify(text) : `"${text}"`)],
    [[t.string], (text) => (/["\\\p{Cc}\p{Cs}]/u.test(text) ? JSON.stringify(text) : `"${text}"`)],
  ],
  'filling a template by replace': [
    [[t.any], (value) => `<${String(value)}>`],
    [[t.string], (text) => '<_>'.replace('_', text)],
    [[t.string], (text) => '<_>'.replace('_', () => text)],
  ],
  'removing repeats with an object': [
    [[t.iterable], (items) => [...new Set(items)]],
    [[strings], (items) => Object.keys(Object.fromEntries(items.map((item) => [item, 1])))],
    [[strings], (items) => items.filter((item, at) => items.indexOf(item) === at)],
  ],
  'searching with indexOf': [
    [[t.iterable, t.any], (items, wanted) => new Set(items).has(wanted)],
    [[t.array(t.number), t.number], (items, wanted) => items.indexOf(wanted) >= 0],
    [[t.array(t.number), t.number], (items, wanted) => items.includes(wanted)],
  ],
}
