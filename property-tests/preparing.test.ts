// What implementations get, and the order in which the user's code runs to make it, against a naive model.
import fc from 'fast-check'
import { configure, conversion, dispatch, t } from 'polydispatch'
import { afterEach, describe, expect, test } from 'vitest'
import { outcomeOf } from './support/tables.js'

afterEach(() => configure({ codegen: true }))

let log = []

const logged = (name, change) => (value) => {
  log.push(name)
  return change(value)
}

const isObject = (v) => typeof v === 'object' && v !== null && !Array.isArray(v)
const isRecord = (v) => isObject(v) && !(v instanceof Set) && !(v instanceof Map)
const same = (v) => v

/** Each description has a pattern, what it `takes`, what it `gives`, and an arbitrary of values that mostly fit. */
const leaf = (pattern, takes, ...values) => ({
  pattern: t.of(pattern),
  takes,
  gives: same,
  values: fc.constantFrom(...values),
  preset: values[0],
})

const leaves = fc.constantFrom(
  leaf(t.number, (v) => typeof v === 'number', 1, 0.5),
  leaf(t.integer.min(1).lt(5), (v) => Number.isInteger(v) && v >= 1 && v < 5, 1, 4, 5, 0),
  leaf(
    t.string.minLength(2).maxLength(3),
    (v) => typeof v === 'string' && [2, 3].includes([...v].length),
    'ab',
    '😀',
    '😀😀😀',
    'abcd',
  ),
  leaf(t.oneOf(...'abcdefghijklmnopqr'), (v) => typeof v === 'string' && /^[a-r]$/.test(v), 'a', 'r', 's'),
  leaf(t.any, () => true, null, undefined),
  leaf(t.of(Date).max(new Date(5)), (v) => v instanceof Date && v <= 5, new Date(5), new Date(6)),
  leaf(t.subclassOf(Error), (v) => v === Error || v === TypeError, Error, TypeError, Date),
  leaf(
    t.number.where((n) => n > 0),
    (v) => typeof v === 'number' && v > 0,
    1,
    -1,
  ),
)

const junk = fc.constantFrom(undefined, null, 'z', 7, [], {}, new Set(), { tag: 'a' })
const mostly = (values) => fc.oneof({ arbitrary: values, weight: 12 }, junk)

function transformed(inner, name) {
  const apply = logged(name, (value) => ({ [name]: value }))
  return { ...inner, pattern: inner.pattern.transform(apply), gives: (v) => apply(inner.gives(v)) }
}

function omittable(inner, how) {
  const make = logged('default', () => inner.preset)
  const kind = inner.preset === undefined || typeof inner.preset === 'function' ? 'optional' : how
  const filled = {
    optional: () => undefined,
    constant: () => inner.gives(inner.preset),
    made: () => inner.gives(make()),
  }[kind]
  return {
    pattern:
      kind === 'optional' ? inner.pattern.optional() : inner.pattern.default(kind === 'made' ? make : inner.preset),
    takes: (v) => v === undefined || inner.takes(v),
    gives: (v) => (v === undefined ? filled() : inner.gives(v)),
    values: fc.option(inner.values, { nil: undefined, freq: 2 }),
    isOptional: true,
    isFilled: kind !== 'optional',
  }
}

function shaped(fields, isExact) {
  const entries = Object.entries(fields)
  const patterns = Object.fromEntries(entries.map(([key, { pattern }]) => [key, pattern]))
  const values = Object.fromEntries(entries.map(([key, field]) => [key, mostly(field.values)]))
  return {
    pattern: isExact ? t.exact(patterns) : t.of(patterns),
    takes: (v) =>
      isObject(v) &&
      entries.every(([key, field]) => (field.isOptional || key in v) && field.takes(v[key])) &&
      (!isExact || (isRecord(v) && Object.keys(v).every((key) => key in fields))),
    gives(v) {
      const changed = entries
        .map(([key, field]) => [key, field.gives(v[key])])
        .filter(([key, item]) => !Object.is(item, v[key]))
      return changed.length
        ? Object.setPrototypeOf({ ...v, ...Object.fromEntries(changed) }, Object.getPrototypeOf(v))
        : v
    },
    values: fc.record(
      { ...values, other: fc.constant(0) },
      { requiredKeys: entries.filter(([, field]) => !field.isOptional).map(([key]) => key) },
    ),
  }
}

function tupled(required, last, isRest) {
  const items = isRest ? required : [...required, last]
  const at = (index) => items[index] ?? last
  return {
    parts: [...items.map(({ pattern }) => pattern), ...(isRest ? [t.rest(last.pattern)] : [])],
    get pattern() {
      return t.of(this.parts)
    },
    at,
    takes: (v) =>
      Array.isArray(v) &&
      v.length >= required.length &&
      (isRest || v.length <= items.length) &&
      v.every((item, index) => at(index).takes(item)),
    gives: (v) =>
      Array.from({ length: Math.max(v.length, last.isFilled ? items.length : 0) }, (_, index) =>
        at(index).gives(v[index]),
      ),
    values: fc
      .tuple(
        fc.tuple(...required.map(({ values }) => mostly(values))),
        fc.array(mostly(last.values), { maxLength: isRest ? 3 : 1 }),
      )
      .map((both) => both.flat(1)),
  }
}

const containers = {
  array: [t.array, Array.isArray, same, same],
  set: [t.set, (v) => v instanceof Set, (v) => [...v], (items) => new Set(items)],
  record: [
    t.record,
    isRecord,
    Object.values,
    (items, v) => Object.fromEntries(items.map((item, index) => [v ? Object.keys(v)[index] : `k${index}`, item])),
  ],
  map: [
    (item) => t.map(t.string, item),
    (v) => v instanceof Map,
    (v) => [...v.values()],
    (items) => new Map(items.map((item, index) => [`k${index}`, item])),
  ],
}

function contained(kind, inner) {
  const [build, isOne, itemsOf, from] = containers[kind]
  return {
    pattern: build(inner.pattern),
    takes: (v) => isOne(v) && itemsOf(v).every(inner.takes),
    gives(v) {
      const items = itemsOf(v).map((item) => inner.gives(item))
      return items.every((item, index) => Object.is(item, itemsOf(v)[index])) ? v : from(items, v)
    },
    values: fc.array(mostly(inner.values), { maxLength: 3 }).map((items) => from(items)),
  }
}

const united = (members) => ({
  pattern: t.union(...members.map(({ pattern }) => pattern)),
  takes: (v) => members.some((member) => member.takes(v)),
  gives: (v) => members.find((member) => member.takes(v)).gives(v),
  values: fc.oneof(...members.map(({ values }) => values)),
})

const tagged = (tag, inner) => shaped({ tag: leaf(tag, (v) => v === tag, tag), body: inner }, false)

const { list } = fc.letrec((tie) => {
  const part = tie('part')
  const optional = fc.tuple(part, fc.constantFrom('optional', 'constant', 'made')).map((args) => omittable(...args))
  return {
    list: fc.oneof(
      fc.tuple(fc.array(part, { maxLength: 4 }), optional).map(([required, last]) => tupled(required, last, false)),
      fc.tuple(fc.array(part, { maxLength: 2 }), part).map(([required, last]) => tupled(required, last, true)),
    ),
    part: fc.oneof(
      { maxDepth: 2, depthSize: 'large' },
      { arbitrary: leaves, weight: 4 },
      { arbitrary: fc.tuple(leaves, fc.constantFrom('f', 'g')).map((args) => transformed(...args)), weight: 3 },
      part.map((inner) => transformed(inner, 'whole')),
      fc
        .tuple(fc.record({ a: fc.oneof(part, optional), b: optional }, { noNullPrototype: true }), fc.boolean())
        .map((args) => shaped(...args)),
      tie('list'),
      fc.tuple(fc.constantFrom(...Object.keys(containers)), part).map((args) => contained(...args)),
      fc.array(part, { minLength: 2, maxLength: 3 }).map(united),
      fc.tuple(part, part, part).map(([a, b, c]) => united([tagged('a', a), b, tagged('b', c)])),
      part.map((inner) => ({ ...inner, pattern: t.lazy(() => inner.pattern) })),
    ),
  }
})

const scenes = list.chain((signature) =>
  fc.tuple(fc.constant(signature), fc.array(signature.values, { minLength: 3, maxLength: 6 })),
)

function observe(run) {
  log = []
  return { result: outcomeOf(run), log }
}

/** Checks the first calls and the last, between which all is compiled. */
function expectAlways(run, calls, model) {
  const expected = calls.map((args) => observe(() => model(args)))
  for (let round = 0; round < 60; round++) {
    const seen = calls.map((args) => observe(() => run(args)))
    if (round < 2 || round === 59) expect(seen, `round ${round}`).toEqual(expected)
  }
}

describe.each([true, false])('with code generation: %s', (codegen) => {
  test('a call, test and validate give what the model does', () => {
    configure({ codegen })
    fc.assert(
      fc.property(scenes, ([signature, calls]) => {
        const generic = dispatch().register(signature.parts, (...args) => args)
        const { test, '~standard': standard } = signature.pattern
        const given = (otherwise) => (args) => (signature.takes(args) ? signature.gives(args) : otherwise)
        expectAlways((args) => generic(...args), calls, given('NO_MATCH'))
        expectAlways((args) => standard.validate(args).value, calls, given(undefined))
        expectAlways(test, calls, signature.takes)
      }),
    )
  })

  test('every conversion runs before any default or transform, and once', () => {
    configure({ codegen })
    const convert = logged('convert', (text) => text.length)
    const number = leaf(t.number, (v) => typeof v === 'number', 1, 'text')
    const parameter = fc.constantFrom(number, transformed(number, 'f'))
    const signatures = fc
      .tuple(fc.array(parameter, { maxLength: 5 }), parameter)
      .map(([required, last]) => tupled(required, omittable(last, 'made'), false))
    const cases = signatures.chain((signature) =>
      fc.tuple(fc.constant(signature), fc.array(signature.values, { minLength: 2, maxLength: 4 }), fc.boolean()),
    )
    fc.assert(
      fc.property(cases, ([signature, calls, isWrap]) => {
        const generic = dispatch({ conversions: [conversion(t.string, t.number, convert)] })
        if (isWrap) generic.wrap(signature.parts, (_, ...args) => args)
        else generic.register(signature.parts, (...args) => args)
        const converted = (args, change) => args.map((value) => (typeof value === 'string' ? change(value) : value))
        expectAlways(
          (args) => generic(...args),
          calls,
          (args) => (signature.takes(converted(args, Number)) ? signature.gives(converted(args, convert)) : 'NO_MATCH'),
        )
      }),
    )
  })
})
