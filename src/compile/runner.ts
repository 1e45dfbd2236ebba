import type { Callable } from '../base/values.js'
import { Entry, WARM_UP } from '../code/entry.js'
import { canGenerate } from '../code/settings.js'
import { matches } from '../pattern/match.js'
import { Memo } from '../pattern/memo.js'
import { actualCall, argumentsAt, passesGuard } from '../resolve/call.js'
import type { Method } from '../resolve/method.js'
import { linkPlan } from './closures/plan.js'
import { generatePlan } from './generated/plan.js'
import { isKey, keysFound, prototypesIn } from './index/forks.js'
import type { Snapshot } from './index/snapshot.js'
import { lookUp } from './index/tree.js'
import type { Decision, Goal, IndexedCall, WrapContext } from './plan/goal.js'
import { type Ready, ready } from './plan/ready.js'
import { type Host, MAX_ARGUMENTS, MAX_VALUES, newStep, OTHER, type Question, type Step } from './plan/steps.js'
import { Trace } from './plan/trace.js'

/** Turns a call into the function that carries it out. */
export interface Starter {
  start(receiver: unknown, args: unknown[]): Ready
}

/** Puts compiled code in place of the slow path. */
export type Install = (compiled: Callable) => void

/** The slow path: a function that asks a starter what to run, and runs it. */
export const starting = (starterOf: () => Starter): Callable =>
  function (...given) {
    const { run, args } = starterOf().start(this, given)
    return run.apply(this, args)
  }

/** Says when compiling is due: each time after twice as many slow calls, so that its cost stays a small share. */
export class Patience {
  #slowCalls = 0
  #needed = WARM_UP
  #compiledSize = 0

  /** Counts a slow call. `size` is how much there is to compile. */
  runsOut(size: number): boolean {
    if (++this.#slowCalls <= this.#needed + size) return false
    this.#slowCalls = 0
    if (size === this.#compiledSize) return false
    this.#compiledSize = size
    this.#needed = 2 * this.#needed + size
    return true
  }
}

/** Runs a goal's calls: along the plan where it can, extending it where it cannot, compiling it once hot. */
export class Runner implements Host, Starter {
  readonly root: Step = newStep()
  readonly interpret: Callable = starting(() => this)
  readonly #patience = new Patience()
  readonly #goal: Goal
  readonly #install: Install
  readonly #longest: number
  #size = 0
  #isFirstCall = true

  /** `count` is how many values its calls have, if they all have the same. */
  constructor(
    readonly snapshot: Snapshot,
    goal: Goal,
    install: Install,
    count = 0,
  ) {
    this.#goal = goal
    this.#install = install
    this.#longest = Math.max(MAX_ARGUMENTS, Math.min(count, MAX_VALUES))
  }

  start(receiver: unknown, values: unknown[], memo = new Memo(this.snapshot.name)): Ready {
    return ready(this.decide(receiver, values, memo), receiver, values, memo)
  }

  resume(step: Step, receiver: unknown, values: unknown[], given?: Memo, answer?: boolean): unknown {
    const memo = given ?? new Memo(this.snapshot.name)
    const { run, args } = ready(this.decide(receiver, values, memo, step, answer), receiver, values, memo)
    return run.apply(receiver, args)
  }

  decide(receiver: unknown, values: unknown[], memo: Memo, from = this.root, answered?: boolean): Decision {
    if (this.#patience.runsOut(this.#size) && this.snapshot.isCurrent()) {
      this.#install((canGenerate() && generatePlan(this)) || linkPlan(this))
    }
    let answer: unknown = answered
    for (let step = from; ; answer = undefined) {
      if (step.outcome) return step.outcome
      if (step.question) answer ??= answerTo(step.question, receiver, values, memo)
      const next = step.question && step.next.get(answer)
      if (!next) return this.#trace(step, answer, receiver, values, memo)
      step = next
    }
  }

  #trace(from: Step, answer: unknown, receiver: unknown, values: unknown[], memo: Memo): Decision {
    const { snapshot } = this
    // A table may be called just once, or change after every call, so its first call records nothing.
    if (this.#isFirstCall || values.length > this.#longest) {
      this.#isFirstCall = false
      return this.#goal(snapshot, unrecordedCall(receiver, values, memo))
    }
    // A step is added only once it has something in it, since the user's code may throw on the way.
    let arrive = (): Step | undefined => (snapshot.isCurrent() ? this.root : undefined)
    const trace = new Trace(snapshot, receiver, values, memo, (question, given) => {
      const step = arrive()
      if (step) step.question ??= question
      arrive = () => step && (step.next.get(given) ?? this.#grow(step, given))
    })
    trace.resumeFrom(from, answer)
    const outcome = trace.run(this.#goal)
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
}

/** An entry that runs a goal on one table, for good. */
export function entryTo(snapshot: Snapshot, goal: Goal, count?: number): Entry {
  const runner = new Runner(snapshot, goal, (compiled) => entry.use(compiled), count)
  const entry: Entry = new Entry(runner.interpret)
  return entry
}

/** The same, as a function of the list of `count` values. A long list stays off the stack. */
export function listEntryTo(snapshot: Snapshot, goal: Goal, count: number): NonNullable<WrapContext['same']> {
  if (count > MAX_VALUES) {
    const runner = new Runner(snapshot, goal, () => {})
    return (receiver, values) => runner.resume(runner.root, receiver, values)
  }
  const entry = entryTo(snapshot, goal, count)
  return (receiver, values) => entry.run.apply(receiver, values)
}

export function unrecordedCall(receiver: unknown, values: unknown[], memo: Memo): IndexedCall {
  const { count, holds, holdFrom, passesGuard } = actualCall(receiver, values, memo)
  const candidates = (table: Snapshot, length?: number): readonly Method[] => {
    if (length === undefined) return table.methods()
    const args = length === count ? values : values.slice(0, length)
    return lookUp(table.roots, (forks) => keysFound(forks, args)).filter(table.includes)
  }
  return { count, holds, holdFrom, passesGuard, candidates }
}

function answerTo(question: Question, receiver: unknown, values: unknown[], memo: Memo): unknown {
  if (question.kind === 'count') return values.length
  if (question.kind === 'guard') {
    return passesGuard(question.match, receiver, argumentsAt(question.slots, values, memo), memo)
  }
  const value = question.place.read(values)
  if (question.kind === 'test') return matches(question.node, value, memo)
  if (question.kind === 'class') return prototypesIn(question.forks, value)[0] ?? OTHER
  return isKey(question.forks, value) ? value : OTHER
}
