import { isInstance, NativeDate } from '../base/realms.js'
import { show } from '../base/show.js'
import { mustBe, needFunction, needString, refuse } from '../base/validate.js'
import { type Callable, hide, INSPECT } from '../base/values.js'
import { describe } from './describe.js'
import { hotFunction, testFunction } from './match.js'
import { Memo } from './memo.js'
import { type Node, type SchemaResult, type, whenGiven } from './node.js'
import { problemsOf } from './problems.js'
import type { Bound } from './range.js'
import { concealed } from './secret.js'
import { PARAMETER, type Parameter, toParameter, toPredicate } from './shorthand.js'
import { disjoint } from './subset.js'
import { outlineOf } from './traits.js'

/** A pattern at run time. Its static face, with the documentation, is `Pattern`. */
export class PatternObject {
  #test: Callable | undefined
  #standard: object | undefined

  constructor(parameter: Parameter) {
    Object.freeze(hide(this, PARAMETER, parameter))
  }

  // A getter, so that `values.filter(pattern.test)` works.
  get test(): Callable {
    this.#test ??= testFunction(nodeOf(this))
    return this.#test
  }

  // Stryker disable next-line StringLiteral: it cannot rewrite a getter's name
  get '~standard'(): object {
    this.#standard ??= { version: 1, vendor: 'polydispatch', validate: validatorFor(nodeOf(this)) }
    return this.#standard
  }

  toString(): string {
    return (toParameter(this).isRest ? '...' : '') + describe(nodeOf(this))
  }

  [INSPECT](): string {
    return `[Pattern ${this}]`
  }

  min(limit: unknown): PatternObject {
    return bounded(this, '>=', limit)
  }

  max(limit: unknown): PatternObject {
    return bounded(this, '<=', limit)
  }

  gt(limit: unknown): PatternObject {
    return bounded(this, '>', limit)
  }

  lt(limit: unknown): PatternObject {
    return bounded(this, '<', limit)
  }

  nonEmpty(): PatternObject {
    return sized(this, 'nonEmpty', { least: 1 })
  }

  minLength(least: unknown): PatternObject {
    return sized(this, 'minLength', { least: toLength(least) })
  }

  maxLength(most: unknown): PatternObject {
    return sized(this, 'maxLength', { most: toLength(most) })
  }

  secret(): PatternObject {
    return refined(this, { kind: 'any', isSecret: true })
  }

  where(predicate: unknown, label?: unknown): PatternObject {
    return refined(this, toPredicate(predicate, label))
  }

  named(name: unknown): PatternObject {
    return amended(this, { name: needString(name, 'A name') || mustBe('A name', 'non-empty', name) })
  }

  describe(description: unknown): PatternObject {
    return amended(this, { description: needString(description, 'A description') })
  }

  optional(): PatternObject {
    return nodeOf(this).kind === 'optional' ? this : omittable(this)
  }

  default(value: unknown): PatternObject {
    return omittable(this, { value })
  }

  transform(transform: unknown): PatternObject {
    const apply = needFunction(transform, 'A transform')
    return changed(this, (inner) => ({ kind: 'transform', inner, apply }))
  }
}

export function validatorFor(node: Node): Callable {
  const refusal = (value: unknown): SchemaResult => ({
    issues: concealed(problemsOf(node, value, new Memo()), [node]).map(({ detail, path }) => ({
      message: detail,
      path,
    })),
  })
  return hotFunction(
    node,
    (compiler) => {
      const [test, prepare] = [compiler.test(node), compiler.prepare(node)]
      return (value, memo) => (test(value, memo) ? { value: prepare(value, memo) } : refusal(value))
    },
    (tests, preparers) =>
      `return(${tests.expression(node, 'v')})?{value:${preparers.expression(node, 'v')}}:${tests.source.call(refusal, 'v')}`,
  )
}

const nodeOf = (pattern: PatternObject): Node => toParameter(pattern).node

const amended = (pattern: PatternObject, changes: Partial<Parameter>): PatternObject =>
  new PatternObject({ ...toParameter(pattern), ...changes })

function omittable(pattern: PatternObject, preset?: { value: unknown }): PatternObject {
  const { node, isRest } = toParameter(pattern)
  if (isRest) refuse('t.rest is already optional, and takes no default.')
  return amended(pattern, { node: { kind: 'optional', inner: whenGiven(node), preset } })
}

/** Changes the pattern under any `optional`, so that the order of modifiers does not matter. */
function changed(pattern: PatternObject, change: (inner: Node) => Node): PatternObject {
  const node = nodeOf(pattern)
  const inner = change(whenGiven(node))
  return amended(pattern, { node: node.kind === 'optional' ? { kind: 'optional', inner, preset: node.preset } : inner })
}

/** It goes by the outline, since a `t.lazy` may not be ready yet. An empty pattern is left for `audit` to find. */
export function cannotBe(node: Node, other: Node): boolean {
  const outline = outlineOf(node)
  return disjoint(outline, other) && !disjoint(outline, outline)
}

const toLength = (length: unknown): number =>
  typeof length === 'number' && Number.isSafeInteger(length) && length >= 0
    ? length
    : mustBe('A length', 'a whole number from 0', length)

function sized(pattern: PatternObject, method: string, { least = 0, most = Number.POSITIVE_INFINITY }): PatternObject {
  const withLength: Node = { kind: 'union', members: [type('string'), type('array'), type('object')] }
  if (cannotBe(nodeOf(pattern), withLength)) refuse(`${method}() is for strings and containers, not ${pattern}.`)
  return refined(pattern, { kind: 'length', least, most })
}

const refined = (pattern: PatternObject, refinement: Node): PatternObject =>
  changed(pattern, (inner) => ({
    kind: 'and',
    members: [...(inner.kind === 'and' ? inner.members : [inner]), refinement],
  }))

function bounded(pattern: PatternObject, operator: Bound['operator'], given: unknown): PatternObject {
  const limit = isInstance(given, NativeDate) ? +given : given
  const on = isInstance(given, NativeDate) ? 'date' : typeof limit
  const isComparable =
    (typeof limit === 'number' && !Number.isNaN(limit)) || typeof limit === 'bigint' || typeof limit === 'string'
  if (isComparable) {
    // The test above leaves only these values for `on`.
    const bound: Bound = { kind: 'bound', on: on as Bound['on'], operator, limit }
    const domain: Node = bound.on === 'date' ? { kind: 'instance', of: NativeDate } : type(bound.on)
    if (!cannotBe(nodeOf(pattern), domain)) return refined(pattern, bound)
  }
  return refuse(
    `${pattern} cannot be compared with ${show(given)}: bounds go by value. For a length, use .minLength(), .maxLength() or .where().`,
  )
}
