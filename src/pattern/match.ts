// Running a compiled pattern.

import type { Callable } from '../base/values.js'
import { warming } from '../code/entry.js'
import { canGenerate } from '../code/settings.js'
import { Source } from '../code/source.js'
import { closures, generated } from './compiled/compilers.js'
import type { Compiler } from './compiled/parts.js'
import { PreparerWriter } from './compiled/preparer-source.js'
import { TestWriter } from './compiled/test-source.js'
import { Memo } from './memo.js'
import type { Node } from './node.js'
import { asksTwice } from './reach.js'
import { has, isLarge, LAZY, LOOPS, MAKES_DEFAULT, OPAQUE, VALIDATES } from './traits.js'

/** Tests that a pattern gets, outside any compiled plan, before code is generated for it. */
const HOT = 256

/** Whether a value belongs to a pattern. */
export function matches(node: Node, value: unknown, memo: Memo = new Memo()): boolean {
  node.uses = (node.uses ?? 0) + 1
  if (node.uses === HOT && has(node, LOOPS) && canGenerate()) node.compiled = generated.test(node)
  node.compiled ??= closures.test(node)
  return node.compiled(value, memo)
}

/** What the implementation gets for a matching value. */
export const prepare = (node: Node, value: unknown, memo: Memo): unknown => closures.prepare(node)(value, memo)

/** Whether matching or preparing keeps state, so that each call needs a memo to itself. */
export const needsOwnMemo = (node: Node): boolean => has(node, LAZY | VALIDATES) || isLarge(node) || asksTwice(node)

/** Binds a compiled test or preparer of `node` to the cheapest memo that will do. */
export function standalone<T>(
  node: Node,
  step: (value: unknown, memo: Memo) => T,
  functionName = '',
): (value: unknown) => T {
  // What asks nothing and keeps nothing never looks at the memo, unless to complain of a default.
  if (!has(node, OPAQUE | MAKES_DEFAULT) && !isLarge(node)) return step as (value: unknown) => T
  const remembers = asksTwice(node)
  const shared = new Memo(functionName, false)
  return needsOwnMemo(node) ? (value) => step(value, new Memo(functionName, remembers)) : (value) => step(value, shared)
}

/** An expression for the memo that `standalone` would use. */
export function memoFor(source: Source, node: Node, functionName: string): string {
  if (needsOwnMemo(node)) return `new ${source.call(Memo, source.value(functionName), `${asksTwice(node)}`)}`
  return has(node, OPAQUE | MAKES_DEFAULT) ? source.value(new Memo(functionName, false)) : 'undefined'
}

/** A function of one value that starts as closures, and becomes the generated code of `write` once it is hot. */
export function hotFunction(
  node: Node,
  build: (compiler: Compiler) => (value: unknown, memo: Memo) => unknown,
  write: (tests: TestWriter, preparers: PreparerWriter) => string,
  functionName = '',
): Callable {
  const cold = build(closures)
  return warming(
    (value) => cold(value, new Memo(functionName)),
    () => {
      if (!canGenerate()) return standalone(node, cold, functionName)
      const source = new Source()
      const memo = memoFor(source, node, functionName)
      const body = write(new TestWriter(source, generated, 'm'), new PreparerWriter(source, generated, 'm'))
      return (
        source.build<Callable>(source.function('v', `const m=${memo};${body}`)) ?? standalone(node, cold, functionName)
      )
    },
  )
}

/** `matches` for one pattern, as a function of its own. */
export const testFunction = (node: Node, functionName?: string): Callable =>
  hotFunction(
    node,
    ({ test }) => test(node),
    (tests) => `return ${tests.expression(node, 'v')}`,
    functionName,
  )
