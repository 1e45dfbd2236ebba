import type { Callable } from '../base/values.js'

/**
 * A function whose identity never changes, while what it runs does.
 *
 * V8 treats a property of a known object's prototype as a constant. So compiled code goes on a prototype of its own:
 * where V8 inlines `call`, it inlines that code too, however many generics there are, and undoes it on a change.
 */
export class Entry {
  readonly call: Callable

  /** `slow` runs while there is no compiled code. */
  constructor(readonly slow: Callable) {
    const entry = this
    // Assigned straight to a property, V8 would put it in old space, and a brief generic would outstay its use.
    function call(this: unknown, ...args: unknown[]): unknown {
      return entry.run.apply(this, args)
    }
    this.call = call
  }

  get run(): Callable {
    return this.slow
  }

  /** Runs `compiled` from now on; with nothing, goes back to the slow path. */
  use(compiled?: Callable): void {
    Object.setPrototypeOf(this, compiled ? { run: compiled, use: this.use } : Entry.prototype)
  }
}
