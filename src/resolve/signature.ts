import { show, tidy } from '../base/show.js'
import { mustBe, refuse } from '../base/validate.js'
import { isArray, isFunction, times } from '../base/values.js'
import { refuseDefault } from '../pattern/compiled/preparers.js'
import { describeItems } from '../pattern/describe.js'
import { matches } from '../pattern/match.js'
import { childrenOf, isRequired, itemAt, type Node, type NodeOf, whenGiven } from '../pattern/node.js'
import { type Parameter, toParameter, toTuple } from '../pattern/shorthand.js'
import { equal } from '../pattern/subset.js'
import { has, PREPARED } from '../pattern/traits.js'

/** A list of parameters. */
export interface Signature {
  /** The pattern of the whole argument list. */
  readonly tuple: NodeOf<'tuple'>
  readonly parameters: readonly Parameter[]
  readonly names: readonly (string | undefined)[]
}

export function toSignature(patterns: unknown): Signature {
  if (!isArray(patterns)) mustBe('A signature', 'an array of patterns, such as [t.string]', patterns)
  const parameters = times(patterns.length, (index) =>
    index in patterns ? toParameter(patterns[index]) : refuse('A signature has a hole: remove the extra comma.'),
  )
  const names = parameters.map(({ name }) => name)
  names.forEach((name, index) => {
    if (name && names.indexOf(name) < index) refuse(`Two parameters are named ${show(name)}: rename one.`)
  })
  const tuple = toTuple(parameters)
  checkDefaults(tuple)
  return { tuple, parameters, names }
}

/** A function's default is checked each time instead, since calling it now could be seen. */
function checkDefaults(tuple: Node): void {
  if (!has(tuple, PREPARED)) return
  const parts = new Set([tuple])
  for (const node of parts) {
    if (
      node.kind === 'optional' &&
      node.preset &&
      !isFunction(node.preset.value) &&
      !matches(node, node.preset.value)
    ) {
      refuseDefault(node, node.preset.value)
    }
    for (const child of childrenOf(node)) if (has(child, PREPARED)) parts.add(child)
  }
}

/** Whether two signatures accept the same calls in the same way. Names and defaults do not count. */
export function isSameSignature({ tuple: a }: Signature, { tuple: b }: Signature): boolean {
  return (
    a.items.length === b.items.length &&
    !a.rest === !b.rest &&
    childrenOf(a).every((node, index) => {
      const other = itemAt(b, index)
      return other && isRequired(node) === isRequired(other) && equal(whenGiven(node), whenGiven(other))
    })
  )
}

export const describeSignature = (functionName: string, { tuple, names }: Signature): string =>
  `${tidy(functionName)}(${describeItems(tuple, names)})`
