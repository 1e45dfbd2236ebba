import { descend, type Memo } from '../memo.js'
import type { Node } from '../node.js'

/** Whether a value belongs to a pattern. */
export type Test = (value: unknown, memo: Memo) => boolean

/** Turns a matching value into what the implementation gets. It copies what it changes and nothing else. */
export type Preparer = (value: unknown, memo: Memo) => unknown

/** Gives the compiled form of any pattern, and so of the parts of the one being compiled. */
export interface Compiler {
  test(node: Node): Test
  prepare(node: Node): Preparer
  /** False if its preparers only fill defaults: that is what a guard sees, before there is a winner. */
  readonly isFinal: boolean
}

/** A step into the definition of a lazy pattern, which is not compiled until a value gets that far. */
export function deferred<T>(compile: () => (value: unknown, memo: Memo) => T): (value: unknown, memo: Memo) => T {
  let step: ReturnType<typeof compile> | undefined
  return (value, memo) => {
    step ??= compile()
    return descend(step, value, memo)
  }
}
