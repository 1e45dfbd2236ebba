// A call with text in two halves, choosing and running, so that a caller can tell whose fault an error is.
import { LimitError, NoMatchError } from '../base/errors.js'
import { cached } from '../base/values.js'
import type { Snapshot } from '../compile/index/snapshot.js'
import { ready } from '../compile/plan/ready.js'
import { type Choice, Fit } from '../generic/layout/choose.js'
import { Forms } from '../generic/layout/form.js'
import type { Reader } from '../generic/layout/reader.js'
import { refusedSources } from '../generic/layout/refusal.js'
import { routeOf } from '../generic/layout/router.js'
import { Memo } from '../pattern/memo.js'
import { intakeOf } from './doors.js'
import type { Input } from './gather.js'
import type { TextSettings } from './settings.js'
import { readerFor } from './steps.js'

/** What is wrong with the input. */
export interface Refused {
  readonly error: NoMatchError | LimitError
}

export interface Selection {
  readonly fit: Fit
  /** Runs the call and awaits its result. It throws only what is not the input's fault. */
  carryOut(): Promise<{ readonly result: unknown } | Refused>
}

const formsOf = cached((table: Snapshot) => cached((reader: Reader) => new Forms(table, reader)))

export const refusedSelection = (error: Refused['error']): Selection => ({
  fit: Fit.None,
  carryOut: async () => ({ error }),
})

/** Reads the input as each method's patterns ask, and picks the method whose reading is narrowest. */
export function select(table: Snapshot, input: Input, settings: TextSettings): Selection {
  const reader = readerFor(settings)
  const memo = new Memo(table.name)
  const token = Symbol()
  try {
    const { form, inputs } = intakeOf(formsOf(table)(reader), input, token)
    const route = routeOf(form, table, reader)
    const values = route.valuesFrom(inputs, memo)
    // The goal of a route is `choose`.
    const choice = route.runner.decide(undefined, values, memo) as Choice
    const carryOut: Selection['carryOut'] = async () => {
      try {
        const { run, args } = ready(choice, undefined, values, memo)
        return { result: await run(...args) }
      } catch (error) {
        if (error instanceof NoMatchError && refusedSources.get(error) === token) return { error }
        if (error instanceof LimitError && choice.fit === Fit.None) return { error }
        throw error
      }
    }
    return { fit: choice.fit, carryOut }
  } catch (error) {
    if (error instanceof LimitError) return refusedSelection(error)
    throw error
  }
}
