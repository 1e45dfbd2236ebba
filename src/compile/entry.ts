// The function that users call. Until it proves hot, code that all generics share carries its calls out.

import type { Callable } from '../base/values.js'
import { canGenerate, IS_EAGER } from '../code/settings.js'
import { fill, newSlot, type Slot } from '../code/slot.js'
import type { Memo } from '../kernel/pattern/memo.js'
import type { Linked } from './decision.js'

/** Carries out one way of calling, for a generic's methods as they are. */
export interface Runner {
  /** How much there is to generate. */
  readonly size: number
  newMemo(): Memo
  outcomeFor(receiver: unknown, args: readonly unknown[], memo: Memo): Linked
  /** Source for what calls have done so far. Those that leave it go back through the entry. */
  generate?(entry: Entry): Callable | undefined
}

/**
 * What generated code must promise to save, in nanoseconds, before it is made: in all, and for each step. An engine
 * takes about this long to compile and optimise it.
 */
const PRICE = IS_EAGER ? 160 : 400_000
const PRICE_OF_STEP = IS_EAGER ? 10 : 5000
/** Up to this cost, shared code is about as fast as any, unless an engine can inline the call into a loop. */
const CHEAP = 16
/** A loop is taken to be at work if one entry has had this share of all calls. */
const LOOP_SHARE = 1 / 12

let allCalls = 0

export abstract class Entry {
  readonly slot: Slot = newSlot()
  /** Set while it is known to be up to date. */
  runner: Runner | undefined = undefined
  /** What its calls may still cost before generating code is considered. */
  allowance = PRICE
  calls = 0
  #since = allCalls
  #generatedSize = -1
  #rounds = 0

  /** The runner for the methods as they are now. */
  abstract begin(): Runner

  /** Runs a call without generated code. */
  get slow(): Callable {
    const entry = this
    return function (...args) {
      return walk.call(this, entry, ...args)
    }
  }

  reset(): void {
    fill(this.slot)
    this.runner = undefined
    this.allowance = PRICE
    this.calls = 0
    this.#since = allCalls
    this.#generatedSize = -1
    this.#rounds = 0
  }

  /** Counts a call that generated code did not take. */
  spend(cost: number): void {
    allCalls = (allCalls + 1) & 0x3fffffff
    this.calls++
    this.allowance -= cost
    if (this.allowance < 0) this.review()
  }

  protected review(): void {
    const { runner, calls } = this
    const isWorthIt = IS_EAGER || PRICE > CHEAP * calls || calls > LOOP_SHARE * ((allCalls - this.#since) & 0x3fffffff)
    this.allowance = PRICE
    this.calls = 0
    this.#since = allCalls
    if (!runner || runner.size === this.#generatedSize || !isWorthIt) return
    // Each time after twice as long, so that generating stays a small share of the work.
    if (++this.#rounds * PRICE > runner.size * PRICE_OF_STEP * (this.slot.run ? 2 : 1)) this.generate()
  }

  generate(): void {
    const { runner } = this
    if (!runner || runner.size === this.#generatedSize) return
    this.#generatedSize = runner.size
    this.#rounds = 0
    fill(this.slot, canGenerate() ? runner.generate?.(this) : undefined)
  }
}

/** An entry that has one runner for good. */
export class FixedEntry extends Entry {
  constructor(private readonly fixed: Runner) {
    super()
    this.runner = fixed
  }

  begin(): Runner {
    return this.fixed
  }
}

/** It calls the implementation itself, so that no more frames pile up under it. */
function walk(this: unknown, entry: Entry, ...args: unknown[]): unknown {
  const runner = entry.runner ?? entry.begin()
  const memo = runner.newMemo()
  const { target, prepare, cost } = runner.outcomeFor(this, args, memo)
  entry.spend(cost)
  const values = prepare ? prepare(args, memo, this) : args
  // An engine is much slower to spread a list than to pass what it can count.
  if (values.length === 1) return target.call(this, values[0])
  if (values.length === 2) return target.call(this, values[0], values[1])
  return values.length === 3 ? target.call(this, values[0], values[1], values[2]) : Reflect.apply(target, this, values)
}

/** A function whose identity never changes, while what it runs does. */
export function functionFor(entry: Entry, name = ''): Callable {
  const { slot } = entry
  // A function that is named afterwards takes three times the memory, and is slow to look into.
  const holder: Record<string, Callable> = {
    // Only `null` fits this key, and is not a function.
    __proto__: null as never,
    [name]: function (this: unknown, ...args: unknown[]): unknown {
      const { run } = slot
      return run ? run.apply(this, args) : walk.call(this, entry, ...args)
    },
  }
  // It was put there just above.
  return holder[name] as Callable
}

/** The same for a member, which does not pass its `owner` on as `this`. */
export function memberFor(entry: Entry, owner: Callable): Callable {
  const { slot } = entry
  return function (...args) {
    const { run } = slot
    const receiver = this === owner ? undefined : this
    return run ? run.apply(receiver, args) : walk.call(receiver, entry, ...args)
  }
}
