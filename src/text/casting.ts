import { hide } from '../base/values.js'
import { coreOf } from '../generic/core.js'
import type { AnyGeneric } from '../types/contract.js'
import { entriesIn, gather, type Input, type NamedSource } from './input.js'
import { select } from './select.js'

/**
 * What `casting` returns.
 * @example
 * const addText: Casting<number> = casting(add)
 */
export interface Casting<Result> {
  (...args: unknown[]): Result
  /**
   * Calls with the values of a record, `URLSearchParams` or `FormData`.
   * @example
   * casting(add).byName(new URLSearchParams('a=3&b=4')) // 7
   */
  byName(source: NamedSource): Result
}

/**
 * Makes a function that reads each string argument as its parameter's pattern asks.
 * @example
 * const add = checked([t.integer, t.integer], (a, b) => a + b)
 * casting(add)('3', '4') // 7
 */
export function casting<Result>(generic: AnyGeneric<Result>): Casting<Result> {
  const core = coreOf(generic)
  const call = (receiver: unknown, input: Input): Result => {
    const selection = select(core, receiver, input)
    if ('error' in selection) throw selection.error
    // It ran one of the generic's own methods.
    return selection.run() as Result
  }
  function cast(this: unknown, ...positional: unknown[]): Result {
    return call(this, { positional, named: new Map() })
  }
  function byName(this: unknown, source: NamedSource): Result {
    return call(this === cast ? undefined : this, { positional: [], named: gather(entriesIn(source)) })
  }
  return Object.assign(hide(cast, 'name', generic.name), { byName })
}
