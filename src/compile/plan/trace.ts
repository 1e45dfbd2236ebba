import { remember } from '../../base/values.js'
import { matches } from '../../pattern/match.js'
import type { Memo } from '../../pattern/memo.js'
import { ANY, childrenOf, isRequired, literal, type Node, shape, type, UNDEFINED } from '../../pattern/node.js'
import type { Bound } from '../../pattern/range.js'
import { asksTwice, reaches, shareAskers } from '../../pattern/reach.js'
import { has, isLarge, LOOPS, OPAQUE, outlineOf, VALIDATES } from '../../pattern/traits.js'
import { argumentsAt, passesGuard } from '../../resolve/call.js'
import type { Match, Slots } from '../../resolve/match.js'
import type { Method } from '../../resolve/method.js'
import type { Table } from '../../resolve/table.js'
import { isKey, prototypesIn } from '../index/forks.js'
import type { Place } from '../index/place.js'
import type { Snapshot } from '../index/snapshot.js'
import { type Fork, lookUp } from '../index/tree.js'
import { type Facts, identityOf, infer, learn } from './facts.js'
import type { Goal, IndexedCall } from './goal.js'
import { OTHER, type Outcome, type Question, Sharing, type Step } from './steps.js'

/** What a call must share, if it may come to ask about these methods. */
function sharingFor(methods: readonly Method[], { conversions }: Table): Sharing {
  const nodes = [
    ...new Set(methods.flatMap(({ tuple }) => (has(tuple, OPAQUE) ? childrenOf(tuple) : []))),
    ...conversions.map(({ from }) => from),
  ]
  // Outside loops, each question has a place, and the plan itself keeps it from being asked again.
  const mayRepeat = nodes.some((node) => has(node, OPAQUE) && (has(node, LOOPS) || isLarge(node))) && shareAskers(nodes)
  if (mayRepeat || nodes.some((node) => has(node, OPAQUE) && asksTwice(node))) return Sharing.Answers
  return nodes.some((node) => reaches(node, VALIDATES)) ? Sharing.Outputs : Sharing.Nothing
}

const lengthIs = (operator: Bound['operator'], limit: number): Node => ({
  kind: 'bound',
  on: 'number',
  operator,
  limit,
})

/**
 * Decides one real call, and reports each question that had to be asked on the way. A question that earlier
 * answers settle is not asked, so another call that gives the same answers has the same outcome.
 */
export class Trace implements IndexedCall {
  readonly count: number
  readonly #facts = new Map<Place, Facts>()
  readonly #guards: { readonly method: Method; readonly slots: Slots | undefined }[] = []
  readonly #nearby: Method[][] = []
  #candidates: readonly Method[] = []
  #sharing = Sharing.Nothing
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
      const said = answer === true
      if (question?.kind === 'guard') {
        this.#memo.once(question.match.method.guard, argumentsAt(question.slots, this.#args, this.#memo), () => said)
      } else if (question?.kind === 'test' && has(question.node, OPAQUE)) {
        const facts = this.#factsAt(question.place)
        facts.handed ??= new Map()
        facts.handed.set(identityOf(question.node), said)
      }
    }
  }

  run(goal: Goal): Outcome {
    const { count } = this
    this.#record({ kind: 'count' }, count)
    return { ...goal(this.#snapshot, this), count, sharing: this.#sharing }
  }

  candidates(table: Snapshot, count?: number): readonly Method[] {
    if (count !== undefined) this.#nearby[count] ??= lookUp(table.roots, (forks) => this.#follow(forks, count))
    const methods = this.#nearby[count ?? -1]?.filter(table.includes) ?? table.methods()
    this.#candidates = this.#candidates.concat(table.conversions.length ? table.methods() : methods)
    this.#sharing = sharingFor(this.#candidates, table)
    return methods
  }

  holds(index: number, node: Node): boolean {
    return this.#holdsAt(this.#snapshot.places.at(index, 'array'), node)
  }

  passesGuard(match: Match, slots?: Slots): boolean {
    const { method } = match
    const answer = passesGuard(match, this.#receiver, argumentsAt(slots, this.#args, this.#memo), this.#memo)
    if (!this.#guards.some((asked) => asked.method === method && asked.slots === slots)) {
      this.#guards.push({ method, slots })
      this.#record({ kind: 'guard', match, slots, sharing: this.#sharing }, answer)
    }
    return answer
  }

  #factsAt(place: Place): Facts {
    return remember(this.#facts, place, () => ({ value: place.read(this.#args), holds: [], answers: new Map() }))
  }

  #isReachable({ parent, key, holder }: Place, count: number): boolean {
    if (!parent?.parent) return Number(key) < count
    return this.#isReachable(parent, count) && this.#ask(parent, type(holder))
  }

  #follow(forks: [Fork, ...Fork[]], count: number): unknown[] {
    const { place, byClass } = forks[0]
    if (!place.parent) return [count]
    if (!this.#isReachable(place, count)) return []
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
    if (isLarge(node)) return this.#ask(place, node)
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
            return (
              (!mayBeAbsent || this.#ask(place, shape([[key, ANY]]))) && this.#holdsAt(place.at(key, 'object'), field)
            )
          })
        )
      case 'tuple': {
        if (node.rest) break
        const { items } = node
        const length = place.at('length', 'array')
        const least = items.filter(isRequired).length
        return (
          part(type('array')) &&
          (least === items.length
            ? this.#ask(length, literal(least))
            : this.#ask(length, lengthIs('>=', least)) && this.#ask(length, lengthIs('<=', items.length))) &&
          items.every((item, index) => this.#holdsAt(place.at(index, 'array'), item))
        )
      }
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
      const answer = facts.handed?.get(identityOf(node)) ?? matches(node, facts.value, this.#memo)
      this.#record({ kind: 'test', place, node, sharing: has(node, OPAQUE) ? this.#sharing : Sharing.Nothing }, answer)
      learn(facts, node, answer)
      return answer
    })
  }
}
