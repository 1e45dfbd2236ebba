// A pipe finds its next handler afresh for each value. So each stretch of it, from some turn to the end, has a plan.

import { type Callable, cached, isThenable, remember } from '../base/values.js'
import type { Entry } from '../code/entry.js'
import type { Snapshot } from '../compile/index/snapshot.js'
import { type Decision, type Ending, endWith, type IndexedCall } from '../compile/plan/goal.js'
import { MAX_ARGUMENTS } from '../compile/plan/steps.js'
import { entryTo } from '../compile/runner.js'
import { unchanged } from '../pattern/compiled/preparers.js'
import { direct } from '../resolve/match.js'
import type { Method } from '../resolve/method.js'
import { isApplicable } from '../resolve/resolve.js'
import { type Failure, refusePromise, refusingPromise, throwIfAny } from './failures.js'
import type { Mode } from './mode.js'
import { turnsInPipe } from './order.js'

/** The handler that a stretch has just run, and the stretch after it. */
interface Progress {
  readonly method: Method
  readonly next: Entry | undefined
}

/** Set as a stretch returns or throws, and taken at once by whoever called it. */
const latest: { progress: Progress | undefined } = { progress: undefined }

function takeProgress(): Progress | undefined {
  const { progress } = latest
  latest.progress = undefined
  return progress
}

const reporting = (progress: Progress): Ending => ({
  link: ([run]) =>
    function (...args) {
      try {
        return run?.apply(this, args)
      } finally {
        latest.progress = progress
      }
    },
  write: ([run], source) => `try{return ${run}}finally{${source.value(latest)}.progress=${source.value(progress)}}`,
})

/** Where nothing is awaited or collected, each handler goes straight on to the next, which an engine can inline. */
function passingOn(hookName: string, method: Method, next: Entry | undefined): Ending {
  return {
    link: ([run]) =>
      function (...args) {
        const result = run?.apply(this, args)
        if (result !== undefined) args[0] = isThenable(result) ? refusePromise(result, hookName, method) : result
        return next ? next.run.apply(this, args) : args[0]
      },
    write(runs, source, values) {
      const onward = next ? `${source.value(next)}.run.call(${['this', ...values]})` : 'a0'
      return `var r=${runs};if(r!==undefined){${refusingPromise(source, 'r', hookName, method)}a0=r}return ${onward};`
    },
  }
}

class Pipe {
  readonly #stretches = new Map<number, Entry>()

  constructor(
    private readonly table: Snapshot,
    private readonly mode: Mode,
    private readonly turns: ReadonlyMap<Method, number>,
  ) {}

  stretch(from: number): Entry | undefined {
    if (from >= this.turns.size) return undefined
    return remember(this.#stretches, from, () => entryTo(this.table, (_, call) => this.decide(from, call)))
  }

  decide(from: number, call: IndexedCall): Decision {
    const { table, mode, turns } = this
    const turnOf = (method: Method): number => turns.get(method) ?? -1
    const method = call
      .candidates(table, call.count)
      .filter((each) => turnOf(each) >= from)
      .sort((a, b) => turnOf(a) - turnOf(b))
      .find((each) => isApplicable(direct(each), call))
    if (!method) return { runs: [], ending: isDriven(mode) ? NOTHING_LEFT : THE_VALUE }
    const next = this.stretch(turnOf(method) + 1)
    const ending = isDriven(mode) ? reporting({ method, next }) : passingOn(table.name, method, next)
    return { runs: [{ match: direct(method) }], ending }
  }
}

const THE_VALUE: Ending = { link: () => unchanged, write: () => 'return a0;' }

const NOTHING_LEFT: Ending = { link: () => () => undefined }

const isDriven = ({ async, collects }: Mode): boolean => !!async || collects

function driving(first: Entry | undefined, hookName: string, { async, collects }: Mode): Callable {
  const fail = (failures: Failure[], error: unknown, progress: Progress | undefined): void => {
    // With no progress, it was a predicate or guard that threw.
    if (!collects || !progress) throw error
    failures.push({ method: progress.method, error })
  }
  async function awaiting(this: unknown, ...values: unknown[]): Promise<unknown> {
    const failures: Failure[] = []
    for (let stretch = first; stretch; ) {
      let progress: Progress | undefined
      try {
        const returned = stretch.run.apply(this, values)
        progress = takeProgress()
        const result = isThenable(returned) ? await returned : returned
        if (result !== undefined) values[0] = result
      } catch (error) {
        progress ??= takeProgress()
        fail(failures, error, progress)
      }
      stretch = progress?.next
    }
    throwIfAny(hookName, failures)
    return values[0]
  }
  // The same loop, with nothing awaited. A generator could serve both, at several times the cost.
  function collecting(this: unknown, ...values: unknown[]): unknown {
    const failures: Failure[] = []
    for (let stretch = first; stretch; ) {
      let progress: Progress | undefined
      try {
        const result = stretch.run.apply(this, values)
        progress = takeProgress()
        if (progress && isThenable(result)) refusePromise(result, hookName, progress.method)
        if (result !== undefined) values[0] = result
      } catch (error) {
        progress ??= takeProgress()
        fail(failures, error, progress)
      }
      stretch = progress?.next
    }
    throwIfAny(hookName, failures)
    return values[0]
  }
  return async ? awaiting : collecting
}

const pipesOf = cached((_table: Snapshot) => new Map<number, Pipe>())

/** `table` is the hook's whole table, which each wrap's `next` leads to in the end. */
export function runPipe(table: Snapshot, mode: Mode, call: IndexedCall): Decision {
  const count = Math.max(1, Math.min(call.count, MAX_ARGUMENTS))
  const pipe = remember(pipesOf(table), count, () => new Pipe(table, mode, turnsInPipe(table)(count)))
  if (call.count && !isDriven(mode)) return pipe.decide(0, call)
  const first = pipe.stretch(0)
  const start = isDriven(mode) ? driving(first, table.name, mode) : first?.call
  // A pipe always has a value, if only `undefined`.
  function startEmpty(this: unknown): unknown {
    return start?.call(this, undefined)
  }
  const run = call.count && start ? start : startEmpty
  return endWith(() => run)
}
