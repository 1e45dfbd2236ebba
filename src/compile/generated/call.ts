// The tests, guards and outcomes of a plan, as source. `m` is the call's memo and `x` its values, each made when needed.

import { times } from '../../base/values.js'
import type { Source } from '../../code/source.js'
import { generated, generatedForGuards } from '../../pattern/compiled/compilers.js'
import type { Compiler } from '../../pattern/compiled/parts.js'
import { PreparerWriter } from '../../pattern/compiled/preparer-source.js'
import { TestWriter } from '../../pattern/compiled/test-source.js'
import { memoFor } from '../../pattern/match.js'
import { isYes, Memo } from '../../pattern/memo.js'
import { ANY, itemAt, lengthOf, type Node, type NodeOf } from '../../pattern/node.js'
import { reaches } from '../../pattern/reach.js'
import { PREPARED } from '../../pattern/traits.js'
import { argumentsAt, passesGuard, refuseConverted, sharesWithGuard } from '../../resolve/call.js'
import type { Converter } from '../../resolve/conversion.js'
import type { Slots } from '../../resolve/match.js'
import type { Run, WrapContext } from '../plan/goal.js'
import { boundContext, contextFor, unboundContext } from '../plan/ready.js'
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
    const calls = runs.map((run) => this.#run(run, sharing))
    const declared = runs.some(({ match }) => match.converters.length)
      ? `var ${this.#values.map((_, index) => `c${index}`)};`
      : ''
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

  #run({ match: { method, converters }, slots, context }: Run, sharing: Sharing): string {
    const given = this.#given(slots)
    // Every conversion comes before any transform.
    const isInOrder = !reaches(method.tuple, PREPARED) && !context
    const conversions: string[] = []
    const converted = given.map((variable, index) => {
      const converter = converters[index]
      const conversion = converter ? this.#conversion(converter, variable, sharing) : variable
      if (!converter || isInOrder) return conversion
      conversions.push(`c${index}=${conversion}`)
      return `c${index}`
    })
    const args = this.#prepared(generated, method.tuple, converted, sharing)
    const call = this.#invoke(method.body, context ? [this.#context(context, given), ...args] : args)
    return conversions.length ? `(${conversions},${call})` : call
  }

  /** A function of its own, since engines inline only short ones and a plan repeats this on many paths. */
  #conversion({ from, to, convert }: Converter, variable: string, sharing: Sharing): string {
    const source = this.#source
    const fits = this.test({ node: to, sharing: Sharing.Nothing }, 'v')
    const refusal = source.call(refuseConverted, source.value(to), 'v', source.value(this.#name))
    const name = source.function('v', `v=${source.call(convert, 'v')};return(${fits})?v:${refusal}`)
    return `${name}(${this.#preparation(generated, from, variable, sharing)})`
  }

  /** It shares the slow path's functions: a wrap that has met two kinds of `next` can no longer inline either. */
  #context(context: WrapContext, given: readonly string[]): string {
    const source = this.#source
    const { next, self, same } = context
    if (same) return source.call(contextFor, source.value(context), 'this', `[${given}]`, `[${this.#values}]`)
    return `this===undefined?${source.value(unboundContext(context))}:${source.call(boundContext, source.value(next), source.value(self), 'this')}`
  }
}
