// Keeps a comparison of recursive or very large patterns polynomial.

import { remember } from '../base/values.js'
import type { Node, Term } from './node.js'

/** Past these a comparison gives up and says no. Only a pattern that builds new ones at each level gets so far. */
const MAX_NESTING = 300
const MAX_STEPS = 200_000

/** The state of one comparison. */
export class Inquiry {
  #answers: Map<Node, Map<Term, boolean>>[] | undefined
  /** How to take back each yes, since any may rest on an assumption that turns out wrong. */
  readonly #retractions: (() => void)[] = []
  #nesting = 0
  #steps = 0

  /** `isRanking`: a value is known to match both patterns, though not which of their alternatives. */
  constructor(readonly isRanking = false) {}

  /** Answers a question once. Meeting it again while it is open means that nothing speaks against it. */
  settle(node: Node, term: Term, variant: boolean, answer: () => boolean): boolean {
    this.#answers ??= []
    const byNode = this.#answers[+variant] ?? new Map()
    this.#answers[+variant] = byNode
    const answers = remember(byNode, node, () => new Map())
    const known = answers.get(term)
    if (known !== undefined) return known
    if (this.#nesting > MAX_NESTING || ++this.#steps > MAX_STEPS) return false
    const mark = this.#retractions.push(() => answers.delete(term)) - 1
    answers.set(term, true)
    this.#nesting++
    const isTrue = answer()
    this.#nesting--
    if (isTrue) return true
    for (const retract of this.#retractions.splice(mark)) retract()
    answers.set(term, false)
    return false
  }
}
