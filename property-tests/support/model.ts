// The rules, restated as naively as can be. It shares nothing with the library: a subset is found by trying every value.
import { universe } from './catalogue.js'

/** The predicates that a value must pass. An optional parameter takes `undefined` without asking them. */
const askedOf = (entry, value) => (entry.isOptional && value === undefined ? [] : entry.predicates)

const isInside = (a, b) =>
  universe.every(
    (value) => !a.base(value) || (b.base(value) && askedOf(b, value).every((each) => askedOf(a, value).includes(each))),
  )

const isOneValue = (entry) =>
  !entry.predicates.length &&
  new Set(universe.filter(entry.base)).size === 1 &&
  !universe.some((v) => entry.base(v) && Object(v) === v)

export const isEqual = (a, b) => isInside(a, b) && isInside(b, a)

/** A method is `{ required, optional, rest, priority, guard, isWrap, id }`. */
const entryAt = ({ required, optional, rest }, index) => [...required, ...optional][index] ?? rest

const isOptionalAt = ({ required, optional }, index) =>
  index >= required.length && index < required.length + optional.length

const takes = ({ required, optional, rest }, count) =>
  count >= required.length && (!!rest || count <= required.length + optional.length)

const acceptsAt = (method, index, value) =>
  (isOptionalAt(method, index) && value === undefined) || entryAt(method, index).accepts(value)

function setAt(method, index, args) {
  const entry = entryAt(method, index)
  if (!args || !isOptionalAt(method, index) || args[index] !== undefined) return entry
  return { ...entry, isOptional: true, base: (value) => value === undefined || entry.base(value) }
}

const arityOf = ({ optional, rest }) => (rest ? 2 : optional.length ? 1 : 0)

/** Without `args`, only what holds for every call of `count` arguments counts. */
function outranks(a, b, count, args) {
  if (a.priority !== b.priority) return a.priority > b.priority
  let isStrict = false
  for (let index = 0; index < count; index++) {
    const [mine, theirs] = [setAt(a, index, args), setAt(b, index, args)]
    const byLiteral =
      args && isOneValue(mine) && !isInside(theirs, mine) && universe.some((v) => mine.base(v) && theirs.base(v))
    if (!isInside(mine, theirs) && !byLiteral) return false
    isStrict ||= !isInside(theirs, mine)
  }
  if (isStrict) return true
  if (!a.guard !== !b.guard) return !!a.guard
  if (a.isWrap !== b.isWrap) return a.isWrap
  return arityOf(a) < arityOf(b)
}

export function hasSameSignature(a, b) {
  const entries = (method) => [...method.required, ...method.optional, ...(method.rest ? [method.rest] : [])]
  return (
    a.required.length === b.required.length &&
    a.optional.length === b.optional.length &&
    !a.rest === !b.rest &&
    entries(a).every((entry, index) => isEqual(entry, entries(b)[index]))
  )
}

export const isDuplicate = (a, b) =>
  a.priority === b.priority && a.guard === b.guard && a.isWrap === b.isWrap && hasSameSignature(a, b)

function applicable({ methods, conversions = [] }, args) {
  const attempts = methods.flatMap((method) => {
    if (!takes(method, args.length)) return []
    const steps = args.map((value, index) => {
      if (acceptsAt(method, index, value)) return 'direct'
      return conversions.find(({ from, to }) => from.accepts(value) && isInside(to, entryAt(method, index)))
    })
    if (steps.includes(undefined)) return []
    const given = args.map((value, index) => (steps[index] === 'direct' ? value : steps[index].convert(value)))
    return method.guard && !method.guard(...given)
      ? []
      : [{ method, given, cost: steps.filter((step) => step !== 'direct').length }]
  })
  return attempts.filter(({ cost }) => attempts.every((other) => other.cost >= cost))
}

const unbeaten = (attempts, args) =>
  attempts.filter(({ method }) => !attempts.some((other) => outranks(other.method, method, args.length, args)))

/** What a call gives: `[id, ...arguments]`, with a wrap's next result appended, or an error's code. */
export function call(table, args) {
  let winners = unbeaten(applicable(table, args), args)
  if (table.ties) winners = table.ties === 'first' ? winners.slice(0, 1) : winners.slice(-1)
  if (winners.length > 1) return 'AMBIGUOUS_MATCH'
  if (!winners.length) return table.fallback ? [table.fallback, ...args] : 'NO_MATCH'
  const [{ method, given }] = winners
  if (!method.isWrap) return [method.id, ...given]
  const isAbove = (other) =>
    other.priority > method.priority || (takes(other, args.length) && outranks(other, method, args.length))
  const methods = table.methods.filter((other) => other !== method && !isAbove(other))
  return [method.id, call({ ...table, methods }, given)]
}

export function all(table, args) {
  const results = []
  for (
    let left = applicable({ ...table, methods: table.methods.filter(({ isWrap }) => !isWrap) }, args);
    left.length;
  ) {
    const [best] = unbeaten(left, args)
    results.push([best.method.id, ...best.given])
    left = left.filter((attempt) => attempt !== best)
  }
  return results
}
