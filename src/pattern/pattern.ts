import { show } from '../base/show.js'
import { mustBe, needFunction, needString, refuse } from '../base/validate.js'
import { hide, INSPECT } from '../base/values.js'
import { describe } from './describe.js'
import { matches } from './match.js'
import { Memo } from './memo.js'
import { type Node, type SchemaResult, type, whenGiven } from './node.js'
import { prepare } from './prepare.js'
import { problemsOf } from './problems.js'
import type { Bound } from './range.js'
import { PARAMETER, type Parameter, toPredicate } from './shorthand.js'
import { disjoint } from './subset.js'
import { outlineOf } from './traits.js'

/** A pattern at run time. Its static face, with the documentation, is `Pattern`. */
export class PatternObject {
  declare private readonly parameter: Parameter

  constructor(parameter: Parameter) {
    Object.freeze(hide(hide(this, 'parameter', parameter), PARAMETER, parameter))
  }

  // A getter, so that `values.filter(pattern.test)` works.
  get test(): (value: unknown) => boolean {
    return (value) => matches(this.parameter.node, value)
  }

  get '~standard'(): object {
    const { node } = this.parameter
    const validate = (value: unknown): SchemaResult => {
      const memo = new Memo()
      if (matches(node, value, memo)) return { value: prepare(node, value, memo, true) }
      return { issues: problemsOf(node, value, memo).map(({ detail, path }) => ({ message: detail, path })) }
    }
    return { version: 1, vendor: 'polydispatch', validate }
  }

  toString(): string {
    return (this.parameter.isRest ? '...' : '') + describe(this.parameter.node)
  }

  [INSPECT](): string {
    return `[Pattern ${this}]`
  }

  min(limit: unknown): PatternObject {
    return this.bounded('>=', limit)
  }

  max(limit: unknown): PatternObject {
    return this.bounded('<=', limit)
  }

  gt(limit: unknown): PatternObject {
    return this.bounded('>', limit)
  }

  lt(limit: unknown): PatternObject {
    return this.bounded('<', limit)
  }

  nonEmpty(): PatternObject {
    const sized: Node = { kind: 'union', members: [type('string'), type('array'), type('object')] }
    if (this.cannotBe(sized)) refuse(`nonEmpty() is for strings and containers, not ${this}.`)
    return this.refined({ kind: 'nonEmpty' })
  }

  where(predicate: unknown, label?: unknown): PatternObject {
    return this.refined(toPredicate(predicate, label))
  }

  named(name: unknown): PatternObject {
    return this.with({ name: needString(name, 'A name') || mustBe('A name', 'non-empty', name) })
  }

  describe(description: unknown): PatternObject {
    return this.with({ description: needString(description, 'A description') })
  }

  optional(): PatternObject {
    return this.parameter.node.kind === 'optional' ? this : this.omittable()
  }

  default(value: unknown): PatternObject {
    return this.omittable({ value })
  }

  transform(transform: unknown): PatternObject {
    const apply = needFunction(transform, 'A transform')
    return this.changed((inner) => ({ kind: 'transform', inner, apply }))
  }

  private with(changes: Partial<Parameter>): PatternObject {
    return new PatternObject({ ...this.parameter, ...changes })
  }

  private omittable(preset?: { value: unknown }): PatternObject {
    if (this.parameter.isRest) refuse('t.rest is already optional, and takes no default.')
    return this.with({ node: { kind: 'optional', inner: whenGiven(this.parameter.node), preset } })
  }

  /** Changes the pattern under any `optional`, so that the order of modifiers does not matter. */
  private changed(change: (inner: Node) => Node): PatternObject {
    const { node } = this.parameter
    const inner = change(whenGiven(node))
    return this.with({ node: node.kind === 'optional' ? { kind: 'optional', inner, preset: node.preset } : inner })
  }

  /** It goes by the outline, since a `t.lazy` may not be ready yet. An empty pattern is left for `audit` to find. */
  private cannotBe(other: Node): boolean {
    const outline = outlineOf(this.parameter.node)
    return disjoint(outline, other) && !disjoint(outline, outline)
  }

  private refined(refinement: Node): PatternObject {
    return this.changed((inner) => ({
      kind: 'and',
      members: [...(inner.kind === 'and' ? inner.members : [inner]), refinement],
    }))
  }

  private bounded(operator: Bound['operator'], given: unknown): PatternObject {
    const limit = given instanceof Date ? +given : given
    const on = given instanceof Date ? 'date' : typeof limit
    const isComparable =
      (typeof limit === 'number' && !Number.isNaN(limit)) || typeof limit === 'bigint' || typeof limit === 'string'
    if (isComparable) {
      // The test above leaves only these values for `on`.
      const bound: Bound = { kind: 'bound', on: on as Bound['on'], operator, limit }
      const domain: Node = bound.on === 'date' ? { kind: 'instance', of: Date } : type(bound.on)
      if (!this.cannotBe(domain)) return this.refined(bound)
    }
    return refuse(`${this} cannot be compared with ${show(given)}: bounds go by value. For a length, use .where().`)
  }
}
