import { type Callable, times } from '../../base/values.js'
import { closures, closuresForGuards } from '../../pattern/compiled/compilers.js'
import type { Compiler } from '../../pattern/compiled/parts.js'
import { unchanged } from '../../pattern/compiled/preparers.js'
import { standalone } from '../../pattern/match.js'
import { isYes } from '../../pattern/memo.js'
import { ANY, itemAt, lengthOf, type Node, type NodeOf } from '../../pattern/node.js'
import { reaches } from '../../pattern/reach.js'
import { PREPARED } from '../../pattern/traits.js'
import { pick, refuseConverted, sharesWithGuard } from '../../resolve/call.js'
import type { Converter } from '../../resolve/conversion.js'
import type { Slots } from '../../resolve/match.js'
import type { Run, WrapContext } from '../plan/goal.js'
import { contextFor, unboundContext } from '../plan/ready.js'
import type { Outcome, Question } from '../plan/steps.js'

// The guards and outcomes of a plan, as closures.

type Change = (value: unknown) => unknown

/** A closure that carries an outcome out, unless it needs the call's memo. */
export function linkOutcome(outcome: Outcome, name: string): Callable | undefined {
  const { runs, ending, sharing, count } = outcome
  if (sharing || runs.some(({ match }) => sharesWithGuard(match))) return undefined
  const linked = runs.map((run) => linkRun(run, count, name))
  return ending ? picking(ending.link(linked), ending.slots, count) : linked[0]
}

export function linkTest(node: Node, name: string): (value: unknown) => boolean {
  if (node.kind !== 'predicate') return standalone(node, closures.test(node), name)
  const { test } = node
  return (value) => isYes(test(value), name)
}

export function linkGuard(
  { match, slots }: Extract<Question, { kind: 'guard' }>,
  count: number,
  name: string,
): Callable {
  const { tuple, guard } = match.method
  const changes = preparers(closuresForGuards, tuple, slots?.length ?? count, name)
  return picking(changing(guard?.test ?? unchanged, changes), slots, count)
}

function linkRun({ match: { method, converters }, slots, context }: Run, count: number, name: string): Callable {
  const length = slots?.length ?? count
  const changes = preparers(closures, method.tuple, length, name)
  const conversions = times(length, (index) => converting(converters[index], name))
  const { body } = method
  if (!context?.same) {
    const run = context ? withContext(body, context, changes.length) : body
    return picking(changing(changing(run, changes), conversions), slots, count)
  }
  const finalOf = changing(
    changing((...args) => args, changes),
    conversions,
  )
  return function (...values) {
    const given = pick(slots ?? [], values)
    // It is the list of its own arguments.
    return body.call(this, contextFor(context, this, given, values), ...(finalOf(...given) as unknown[]))
  }
}

const preparerOf = (compiler: Compiler, node: Node, name: string): Change =>
  reaches(node, PREPARED) ? standalone(node, compiler.prepare(node), name) : unchanged

const preparers = (compiler: Compiler, tuple: NodeOf<'tuple'>, count: number, name: string): Change[] =>
  times(lengthOf(tuple, count), (index) => preparerOf(compiler, itemAt(tuple, index) ?? ANY, name))

function converting(converter: Converter | undefined, name: string): Change {
  if (!converter) return unchanged
  const { from, to, convert } = converter
  const prepare = preparerOf(closures, from, name)
  const fits = standalone(to, closures.test(to), name)
  return (value) => {
    const result = convert(prepare(value))
    return fits(result) ? result : refuseConverted(to, result, name)
  }
}

const picking = (body: Callable, slots: Slots | undefined, count: number): Callable =>
  !slots || (slots.length === count && slots.every((slot, index) => slot === index))
    ? body
    : function (...values) {
        return body.apply(this, pick(slots, values))
      }

// Short calls get closures that build no array, and are small enough to inline.

function withContext(body: Callable, parts: WrapContext, count: number): Callable {
  const unbound = unboundContext(parts)
  const context = (receiver: unknown): object =>
    receiver === undefined ? unbound : contextFor(parts, receiver, [], [])
  if (count === 1) {
    return function (a) {
      return body.call(this, context(this), a)
    }
  }
  return function (...args) {
    return body.call(this, context(this), ...args)
  }
}

function changing(body: Callable, changes: readonly Change[]): Callable {
  if (changes.every((change) => change === unchanged)) return body
  const [first = unchanged, second = unchanged, third = unchanged] = changes
  if (changes.length === 1) {
    return function (a) {
      return body.call(this, first(a))
    }
  }
  if (changes.length === 2) {
    return function (a, b) {
      return body.call(this, first(a), second(b))
    }
  }
  if (changes.length === 3) {
    return function (a, b, c) {
      return body.call(this, first(a), second(b), third(c))
    }
  }
  return function (...args) {
    return body.apply(
      this,
      changes.map((change, index) => change(args[index])),
    )
  }
}
