import { isReference, remember } from '../../base/values.js'
import { matches } from '../../pattern/match.js'
import type { Memo } from '../../pattern/memo.js'
import {
  ANY,
  childrenOf,
  isOrdinary,
  isRequired,
  literal,
  type Node,
  shape,
  type,
  UNDEFINED,
} from '../../pattern/node.js'
import { covers, excludes } from '../../pattern/subset.js'
import { has, MEMOIZED, OPAQUE, outlineOf, PREPARED } from '../../pattern/traits.js'
import { passesGuard } from '../../resolve/call.js'
import type { Method } from '../../resolve/method.js'
import { type Call, type Match, resolve } from '../../resolve/resolve.js'
import type { Place } from '../index/place.js'
import type { Snapshot } from '../index/snapshot.js'
import { type Fork, lookUp } from '../index/tree.js'
import { isKey, OTHER, type Outcome, prototypesIn, type Question, type Step } from './steps.js'

/** What is known so far about the value at one place. */
interface Facts {
  readonly value: unknown
  /** Types, bounds and literals that it has. */
  holds: Node[]
  /** By `identityOf` the pattern. */
  readonly answers: Map<unknown, boolean>
}

/** Two patterns with the same identity give the same answer. */
function identityOf(node: Node): unknown {
  if (node.kind === 'predicate') return node.test
  if (node.kind === 'instance') return isOrdinary(node.of) ? node.of.prototype : node.of
  return node
}

const needsMemo = ({ tuple, guard }: Method): boolean =>
  childrenOf(tuple).some((node) => has(node, MEMOIZED)) || (!!guard && has(tuple, PREPARED))

const OPPOSITES = { '>=': '<', '>': '<=', '<=': '>', '<': '>=' } as const

/**
 * Resolves one real call, and reports each question that had to be asked on the way. A question that earlier
 * answers settle is not asked, so another call that gives the same answers has the same outcome.
 */
export class Trace implements Call {
  readonly count: number
  readonly #facts = new Map<Place, Facts>()
  readonly #guards = new Map<Method, boolean>()
  #usesMemo = false
  readonly #snapshot: Snapshot
  readonly #receiver: unknown
  readonly #args: readonly unknown[]
  readonly #memo: Memo
  readonly #record: (question: Question, answer: unknown) => void

  constructor(
    snapshot: Snapshot,
    receiver: unknown,
    args: readonly unknown[],
    memo: Memo,
    record: (question: Question, answer: unknown) => void,
  ) {
    this.#snapshot = snapshot
    this.#receiver = receiver
    this.#args = args
    this.#memo = memo
    this.#record = record
    this.count = args.length
  }

  /** Takes over a call that reached `step` with `answer`, so that no predicate runs again. */
  resumeFrom(step: Step | undefined, answer: unknown): void {
    for (; step; answer = step.answer, step = step.parent) {
      const { question } = step
      const said = (): boolean => answer === true
      if (question?.kind === 'guard') this.#memo.once(question.match.method.guard, this.#args, said)
      if (question?.kind === 'test' && has(question.node, OPAQUE) && !question.usesMemo) {
        this.#memo.once(identityOf(question.node), this.#factsAt(question.place).value, said)
      }
    }
  }

  run(): Outcome {
    const snapshot = this.#snapshot
    const { count } = this
    this.#record({ kind: 'count' }, count)
    const nearby = lookUp(snapshot.roots, (forks) => this.#follow(forks)).filter(snapshot.includes)
    this.#usesMemo =
      (snapshot.conversions.length ? snapshot.methods() : nearby).some(needsMemo) ||
      snapshot.conversions.some(({ from, to }) => has(from, MEMOIZED | PREPARED) || has(to, OPAQUE))
    const winners = resolve(snapshot, this, nearby)
    return { winners, count, usesMemo: this.#usesMemo }
  }

  holds(index: number, node: Node): boolean {
    return this.#holdsAt(this.#snapshot.places.at(index), node)
  }

  passesGuard(match: Match): boolean {
    return remember(this.#guards, match.method, () => {
      const answer = passesGuard(match, this.#receiver, this.#args, this.#memo)
      this.#usesMemo ||= match.converters.length > 0
      this.#record({ kind: 'guard', match, usesMemo: this.#usesMemo }, answer)
      return answer
    })
  }

  #factsAt(place: Place): Facts {
    return remember(this.#facts, place, () => ({ value: place.read(this.#args), holds: [], answers: new Map() }))
  }

  #isReachable({ parent, key }: Place): boolean {
    if (!parent?.parent) return Number(key) < this.count
    return this.#isReachable(parent) && this.#ask(parent, type(typeof key === 'number' ? 'number' : 'object'))
  }

  #follow(forks: [Fork, ...Fork[]]): unknown[] {
    const { place, byClass } = forks[0]
    if (!place.parent) return [this.count]
    if (!this.#isReachable(place)) return []
    const facts = this.#factsAt(place)
    const { value } = facts
    if (byClass) {
      if (facts.holds[0]?.kind === 'literal') return []
      const prototypes = prototypesIn(forks, value)
      this.#record({ kind: 'class', place, forks }, prototypes[0] ?? OTHER)
      for (const prototype of prototypes) facts.answers.set(prototype, true)
      return prototypes
    }
    const isKnown = isKey(forks, value)
    this.#record({ kind: 'value', place, forks }, isKnown ? value : OTHER)
    if (isKnown) facts.holds = [literal(value)]
    return isKnown ? [value] : []
  }

  /** Splits a pattern into the parts that methods are likely to share, and that run the user's code. */
  #holdsAt(place: Place, node: Node): boolean {
    const part = (inner: Node): boolean => this.#holdsAt(place, inner)
    switch (node.kind) {
      case 'any':
        return true
      case 'and':
        return node.members.every(part)
      case 'transform':
        return part(node.inner)
      case 'shape':
        if (node.exact && !has(node, OPAQUE)) break
        return (
          (!node.exact || part(outlineOf(node))) &&
          part(type('object')) &&
          [...node.fields].every(([key, field]) => {
            const mayBeAbsent = isRequired(field) && matches(outlineOf(field), undefined)
            return (!mayBeAbsent || this.#ask(place, shape([[key, ANY]]))) && this.#holdsAt(place.at(key), field)
          })
        )
    }
    // Structural alternatives stay one question: splitting them would multiply the paths of a single method.
    if (has(node, OPAQUE)) {
      if (node.kind === 'union') return node.members.some(part)
      if (node.kind === 'optional') return part(UNDEFINED) || part(node.inner)
      if (node.kind === 'not') return !part(node.inner)
    }
    return this.#ask(place, node)
  }

  #ask(place: Place, node: Node): boolean {
    const facts = this.#factsAt(place)
    return remember(facts.answers, identityOf(node), () => {
      const known = infer(facts, node)
      if (known !== undefined) return known
      const answer = matches(node, facts.value, this.#memo)
      this.#record({ kind: 'test', place, node, usesMemo: this.#usesMemo && has(node, OPAQUE) }, answer)
      learn(facts, node, answer)
      return answer
    })
  }
}

/** The answer, if what is known settles it. */
function infer({ holds, value }: Facts, node: Node): boolean | undefined {
  if (!holds.length || has(node, OPAQUE)) return undefined
  // An object can be given any prototype, so its type says nothing certain about classes.
  if (isReference(value) && (node.kind !== 'type' || node.name === 'iterable')) return undefined
  return covers(node, holds) || (excludes(node, holds) ? false : undefined)
}

function learn(facts: Facts, node: Node, answer: boolean): void {
  if (node.kind === 'bound' && node.on !== 'date') {
    const isComparable = facts.holds.some((fact) => fact.kind === 'bound' && fact.on === node.on)
    const fact: Node = answer
      ? node
      : { kind: 'bound', on: node.on, operator: OPPOSITES[node.operator], limit: node.limit }
    // A bound that had to be asked about is tighter than the one known, which it replaces.
    const others = facts.holds.filter((old) => old.kind !== 'bound' || old.operator[0] !== fact.operator[0])
    if (answer || isComparable) facts.holds = [...others, fact]
  } else if (answer && (node.kind === 'literal' || (node.kind === 'type' && node.name !== 'iterable'))) {
    facts.holds.push(node)
  }
}
