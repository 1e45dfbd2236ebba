import { type Callable, remember } from '../base/values.js'
import { Entry } from '../code/entry.js'
import { canGenerate } from '../code/settings.js'
import { matches } from '../pattern/match.js'
import { Memo } from '../pattern/memo.js'
import { has, PREPARED } from '../pattern/traits.js'
import { actualCall, finalArguments, passesGuard } from '../resolve/call.js'
import { ambiguous, missed } from '../resolve/diagnose.js'
import type { Method } from '../resolve/method.js'
import { resolve } from '../resolve/resolve.js'
import { link } from './closures/plan.js'
import { generate } from './generated/plan.js'
import { below, type Snapshot } from './index/snapshot.js'
import { lookUp } from './index/tree.js'
import {
  type Host,
  isKey,
  keysFound,
  MAX_ARGUMENTS,
  newStep,
  OTHER,
  type Outcome,
  prototypesIn,
  type Question,
  type Step,
  unplanned,
} from './plan/steps.js'
import { Trace } from './plan/trace.js'

/** Slow calls before the first compilation, on top of one for each step. It doubles each time. */
const WARM_UP = 16

/** A function that runs each call from the root of a runner's plan. */
export const interpreting = (runnerOf: () => Runner): Callable =>
  function (...args) {
    const runner = runnerOf()
    return runner.resume(runner.root, this, args)
  }

/** A runner for a table that is not a generic's own. */
export function runnerFor(snapshot: Snapshot): Runner {
  const runner: Runner = new Runner(snapshot, new Entry(interpreting(() => runner)))
  return runner
}

/** Runs a table's calls: along the plan where it can, extending it where it cannot, compiling it once hot. */
export class Runner implements Host {
  readonly root: Step = newStep()
  #size = 0
  #compiledSize = 0
  #slowCalls = 0
  #patience = WARM_UP
  #contexts: Map<string, (receiver: unknown) => object> | undefined
  readonly interpret: Callable

  constructor(
    readonly snapshot: Snapshot,
    readonly entry: Entry,
  ) {
    this.interpret = interpreting(() => this)
  }

  resume(start: Step, receiver: unknown, args: unknown[], given?: Memo, answered?: boolean): unknown {
    if (++this.#slowCalls > this.#patience + this.#size) this.#compile()
    const memo = given ?? new Memo(this.snapshot.name)
    let answer: unknown = answered
    for (let step = start; ; answer = undefined) {
      if (step.outcome) return this.finish(step.outcome, receiver, args, memo)
      if (step.question) answer ??= answerTo(step.question, receiver, args, memo)
      const next = step.question && step.next.get(answer)
      if (!next) return this.finish(this.#trace(step, answer, receiver, args, memo), receiver, args, memo)
      step = next
    }
  }

  finish(outcome: Outcome, receiver: unknown, args: unknown[], given?: Memo): unknown {
    const { snapshot } = this
    const target = this.targetOf(outcome)
    if (target) return target.apply(receiver, args)
    const memo = given ?? new Memo(snapshot.name)
    const [winner, tie] = outcome.winners
    if (!winner) throw missed(snapshot, args, memo)
    if (tie) {
      const tied = outcome.winners.map(({ method }) => method)
      throw ambiguous(snapshot, args, tied)
    }
    const { method } = winner
    const context = method.isWrap ? [this.contextOf(method, args.length)(receiver)] : []
    return method.body.apply(receiver, [...context, ...finalArguments(winner, args, memo)])
  }

  targetOf({ winners: [winner, tie] }: Outcome): Callable | undefined {
    if (!winner) return this.snapshot.fallback
    const { method, converters } = winner
    return tie || method.isWrap || converters.length || has(method.tuple, PREPARED) ? undefined : method.body
  }

  contextOf(wrap: Method, count: number): (receiver: unknown) => object {
    const { snapshot } = this
    // Past the longest signature, more arguments only repeat the comparison of rest parameters.
    const arity = Math.min(count, MAX_ARGUMENTS)
    this.#contexts ??= new Map()
    return remember(this.#contexts, `${wrap.added} ${arity}`, () => {
      const { entry } = runnerFor(below(snapshot, wrap, arity))
      const create = (receiver: unknown): object => ({ next: entry.call.bind(receiver), self: snapshot.self })
      const unbound = Object.freeze(create(undefined))
      return (receiver) => (receiver === undefined ? unbound : create(receiver))
    })
  }

  #trace(from: Step, answer: unknown, receiver: unknown, args: unknown[], memo: Memo): Outcome {
    const { snapshot } = this
    // A table may be called just once, or change after every call, so its first call records nothing.
    if (args.length > MAX_ARGUMENTS || (this.#slowCalls === 1 && !this.#size)) {
      const nearby = lookUp(snapshot.roots, (forks) => keysFound(forks, args)).filter(snapshot.includes)
      return unplanned(resolve(snapshot, actualCall(receiver, args, memo), nearby), args)
    }
    // A step is added only once it has something in it, since the user's code may throw on the way.
    let arrive = (): Step | undefined => (snapshot.isCurrent() ? this.root : undefined)
    const trace = new Trace(snapshot, receiver, args, memo, (question, given) => {
      const step = arrive()
      if (step) step.question ??= question
      arrive = () => step && (step.next.get(given) ?? this.#grow(step, given))
    })
    trace.resumeFrom(from, answer)
    const outcome = trace.run()
    const last = arrive()
    if (last) last.outcome = outcome
    return outcome
  }

  #grow(parent: Step, answer: unknown): Step | undefined {
    if (this.#size >= this.snapshot.budget) return undefined
    this.#size++
    const step = newStep(parent, answer)
    parent.next.set(answer, step)
    return step
  }

  #compile(): void {
    this.#slowCalls = 0
    if (this.#size === this.#compiledSize || !this.snapshot.isCurrent()) return
    this.#compiledSize = this.#size
    this.#patience = 2 * this.#patience + this.#size
    this.entry.use((canGenerate() && generate(this)) || link(this))
  }
}

function answerTo(question: Question, receiver: unknown, args: unknown[], memo: Memo): unknown {
  if (question.kind === 'count') return args.length
  if (question.kind === 'guard') return passesGuard(question.match, receiver, args, memo)
  const value = question.place.read(args)
  if (question.kind === 'test') return matches(question.node, value, memo)
  if (question.kind === 'class') return prototypesIn(question.forks, value)[0] ?? OTHER
  return isKey(question.forks, value) ? value : OTHER
}
