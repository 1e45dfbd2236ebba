import type { Callable } from '../base/values.js'

/**
 * A function whose identity never changes, while what it runs does.
 *
 * V8 treats a property of a known object's prototype as a constant. So compiled code goes on a prototype of its own:
 * where V8 inlines `call`, it inlines that code too, however many generics there are, and undoes it on a change.
 */
export class Entry {
  readonly call: Callable

  /** `slow` runs while there is no compiled code. A member does not pass its `owner` on as `this`. */
  constructor(
    readonly slow: Callable,
    owner?: Callable,
  ) {
    const entry = this
    // Assigned straight to a property, V8 would put it in old space, and a brief generic would outstay its use.
    function call(this: unknown, ...args: unknown[]): unknown {
      return entry.run.apply(this, args)
    }
    this.call = owner
      ? function (...args) {
          return entry.run.apply(this === owner ? undefined : this, args)
        }
      : call
  }

  get run(): Callable {
    return this.slow
  }

  /** Runs `compiled` from now on; with nothing, goes back to the slow path. */
  use(compiled?: Callable): void {
    Object.setPrototypeOf(this, compiled ? { run: compiled, use: this.use } : Entry.prototype)
  }
}

/** Calls that a function gets before it is worth compiling. */
export const WARM_UP = 16

/** A function that runs `cold` at first, and what `compile` makes once it has been called enough. */
export function warming(cold: Callable, compile: () => Callable): Callable {
  let calls = 0
  const entry: Entry = new Entry(function (...args) {
    if (++calls === WARM_UP) entry.use(compile())
    return cold.apply(this, args)
  })
  return entry.call
}
