// The tests, guards and outcomes of a plan, as source. `m` is the call's memo and `x` its values, each made when needed.

import { type Callable, times } from '../../base/values.js'
import type { Source } from '../../code/source.js'
import { generated, generatedForGuards } from '../../pattern/compiled/compilers.js'
import type { Compiler } from '../../pattern/compiled/parts.js'
import { PreparerWriter } from '../../pattern/compiled/preparer-source.js'
import { TestWriter } from '../../pattern/compiled/test-source.js'
import { memoFor } from '../../pattern/match.js'
import { isYes, Memo } from '../../pattern/memo.js'
import { ANY, itemAt, lengthOf, type Node, type NodeOf } from '../../pattern/node.js'
import { argumentsAt, passesGuard, refuseConverted, sharesWithGuard } from '../../resolve/call.js'
import type { Slots } from '../../resolve/match.js'
import type { Run, WrapContext } from '../plan/goal.js'
import { unboundContext } from '../plan/ready.js'
import { type Outcome, type Question, Sharing } from '../plan/steps.js'

export class CallWriter {
  /** The values as one array, whose identity the memo relies on. */
  readonly list: string
  readonly #source: Source
  readonly #name: string
  readonly #values: readonly string[]

  constructor(source: Source, functionName: string, values: readonly string[]) {
    this.#source = source
    this.#name = functionName
    this.#values = values
    this.list = `x??=[${values}]`
  }

  test({ node, sharing }: { node: Node; sharing: Sharing }, variable: string): string {
    const source = this.#source
    if (node.kind === 'predicate' && sharing !== Sharing.Answers) return this.#answer(source.call(node.test, variable))
    return new TestWriter(source, generated, this.#memo(node, sharing)).expression(node, variable)
  }

  guard({ match, slots, sharing }: Extract<Question, { kind: 'guard' }>): string {
    const source = this.#source
    const { guard, tuple } = match.method
    if (!guard || sharesWithGuard(match)) {
      const memo = this.#memo(ANY, Sharing.Answers)
      const args = source.call(argumentsAt, source.value(slots), this.list, memo)
      return source.call(passesGuard, source.value(match), 'this', args, memo)
    }
    const args = this.#prepared(generatedForGuards, tuple, this.#given(slots), sharing)
    const fields = guard.reads?.map(
      ([name, index]) =>
        `[${source.value(name)}]:${index < tuple.items.length ? args[index] : `[${args.slice(index)}]`}`,
    )
    return this.#answer(this.#invoke(guard.source, fields ? [`{${fields}}`] : args))
  }

  /** Statements that end in `return`, or nothing if the host must do it. */
  outcome(outcome: Outcome): string | undefined {
    const { runs, ending, sharing } = outcome
    if (runs.some(({ match }) => sharesWithGuard(match))) return undefined
    const variables: string[] = []
    const calls = runs.map((run) => this.#run(run, sharing, variables))
    const declared = variables.length ? `var ${variables};` : ''
    if (!ending) return `${declared}return ${calls[0]};`
    if (ending.write) return declared + ending.write(calls, this.#source, this.#values)
    return runs.length ? undefined : `return ${this.#invoke(ending.link([]), this.#given(ending.slots))};`
  }

  #memo(node: Node, sharing: Sharing): string {
    const source = this.#source
    if (!sharing) return memoFor(source, node, this.#name)
    return `(m??=new ${source.call(Memo, source.value(this.#name), `${sharing === Sharing.Answers}`)})`
  }

  #answer(call: string): string {
    return this.#source.call(isYes, call, this.#source.value(this.#name))
  }

  #invoke(target: unknown, args: readonly string[]): string {
    return `${this.#source.value(target)}.call(${['this', ...args]})`
  }

  #given(slots: Slots | undefined): readonly string[] {
    return slots?.map((slot) => `a${slot}`) ?? this.#values
  }

  #preparation(compiler: Compiler, node: Node, variable: string, sharing: Sharing): string {
    return new PreparerWriter(this.#source, compiler, this.#memo(node, sharing)).expression(node, variable)
  }

  #prepared(compiler: Compiler, tuple: NodeOf<'tuple'>, args: readonly string[], sharing: Sharing): string[] {
    return times(lengthOf(tuple, args.length), (index) =>
      this.#preparation(compiler, itemAt(tuple, index) ?? ANY, args[index] ?? 'undefined', sharing),
    )
  }

  /** An expression. It adds the variables that it needs to `variables`. */
  #run({ match: { method, converters }, slots, context }: Run, sharing: Sharing, variables: string[]): string {
    const source = this.#source
    const given = this.#given(slots)
    const conversions: string[] = []
    const converted = given.map((variable, index) => {
      const converter = converters[index]
      if (!converter) return variable
      const { from, to, convert } = converter
      const name = source.name()
      const fits = this.test({ node: to, sharing: Sharing.Nothing }, name)
      const result = source.call(convert, this.#preparation(generated, from, variable, sharing))
      const refusal = source.call(refuseConverted, source.value(to), name, source.value(this.#name))
      conversions.push(`${name}=${result},(${fits})||${refusal}`)
      variables.push(name)
      return name
    })
    const args = this.#prepared(generated, method.tuple, converted, sharing)
    const call = this.#invoke(method.body, context ? [this.#context(context, given), ...args] : args)
    return conversions.length ? `(${conversions},${call})` : call
  }

  /** Written out, an engine that inlines the wrap builds neither the object nor its functions. */
  #context(context: WrapContext, given: readonly string[]): string {
    const source = this.#source
    const { next, self, same } = context
    const forward = (target: Callable): string => `${source.value(target)}.apply(this,p)`
    const isSame = [`p.length===${given.length}`, ...given.map((name, index) => `Object.is(p[${index}],${name})`)]
    const onward = same ? `${isSame.join('&&')}?${this.#invoke(same, this.#values)}:${forward(next)}` : forward(next)
    const bound = `{next:(...p)=>${onward},self:${source.value(self)},recur:(...p)=>${forward(self)}}`
    return same ? bound : `this===undefined?${source.value(unboundContext(context))}:${bound}`
  }
}
