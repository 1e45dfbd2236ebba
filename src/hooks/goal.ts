// The goal of a hook's call: every wrap that applies, one inside the other, and inside them the handlers.
import { type Callable, cached, remember } from '../base/values.js'
import { restricted, type Snapshot } from '../compile/index/snapshot.js'
import type { Goal, WrapContext } from '../compile/plan/goal.js'
import { entryTo, Runner } from '../compile/runner.js'
import type { Combination } from '../generic/core.js'
import type { Match } from '../resolve/match.js'
import type { Method } from '../resolve/method.js'
import { admit } from './constraints.js'
import { endingFor } from './endings.js'
import type { Mode } from './mode.js'
import { applicableInOrder, turnsInPipe } from './order.js'
import { runPipe } from './pipe.js'

const continuationsIn = cached((_table: Snapshot) => new Map<Method, WrapContext>())

/** `whole` is the table before any wrap was taken out of it. */
function goalFor(whole: Snapshot, mode: Mode): Goal {
  const goal: Goal = (table, call) => {
    const nearby = call.candidates(table, call.count)
    const [wrap] = applicableInOrder(
      whole,
      nearby.filter(({ isWrap }) => isWrap),
      call,
    )
    if (wrap) {
      const context = remember(continuationsIn(table), wrap.method, () => {
        const next = entryTo(
          restricted(table, (method) => method !== wrap.method),
          goal,
        ).call
        return { self: table.self, next: mode.async ? promising(next) : next }
      })
      return { runs: [{ match: wrap, context }] }
    }
    if (mode.combine === 'pipe') return runPipe(whole, mode, call)
    const matches = applicableInOrder(
      whole,
      nearby.filter(({ isWrap }) => !isWrap),
      call,
    )
    const ending = endingFor({ hookName: table.name, mode, methods: matches.map(({ method }) => method) })
    return { runs: matches.map((match) => ({ match })), ending }
  }
  return goal
}

/** An async hook gives a promise whatever a wrap returns, and whatever it or a predicate throws. */
const promising = (run: Callable): Callable =>
  function (...args) {
    try {
      return Promise.resolve(run.apply(this, args))
    } catch (error) {
      return Promise.reject(error)
    }
  }

export function combinationFor(mode: Mode): Combination {
  return {
    options: ['before', 'after'],
    admit,
    start(table, install) {
      const runner = new Runner(table, goalFor(table, mode), (compiled) =>
        install(mode.async ? promising(compiled) : compiled),
      )
      if (!mode.async) return runner
      const run = promising(runner.interpret)
      return { start: (_receiver, args) => ({ run, args }) }
    },
    applicable(table, call, nearby = table.methods()) {
      const among = (isWrap: boolean): Match[] =>
        applicableInOrder(
          table,
          nearby.filter((method) => method.isWrap === isWrap),
          call,
        )
      const handlers = among(false)
      const turns = mode.combine === 'pipe' && turnsInPipe(table)(call.count)
      if (turns) handlers.sort((a, b) => (turns.get(a.method) ?? 0) - (turns.get(b.method) ?? 0))
      return [...among(true), ...handlers]
    },
  }
}
