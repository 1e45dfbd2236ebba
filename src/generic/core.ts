import { mustBe } from '../base/validate.js'
import { type Callable, isFunction, sharedKey } from '../base/values.js'
import { Entry } from '../code/entry.js'
import { interpreting, Runner } from '../compile/runner.js'
import type { Converter } from '../resolve/conversion.js'
import type { Ties } from '../resolve/table.js'
import { snapshotOf } from './lineage.js'
import { Registry } from './registry.js'

/** What a generic is made with, and its children inherit. */
export interface Settings {
  readonly ties: Ties
  readonly conversions: readonly Converter[]
  /** Turns what `register` was given into a signature. */
  readonly toPatterns: (given: unknown) => unknown
}

/** Where a generic keeps its core. */
export const CORE: symbol = sharedKey('generic')

export function coreOf(generic: unknown): Core {
  const core: unknown = isFunction(generic) && Reflect.get(generic, CORE)
  // Only this library writes under that key.
  return core ? (core as Core) : mustBe('A generic', 'made by dispatch, singledispatch or checked', generic)
}

/** The inside of a generic: it ties a registry to the runner for its present state. */
export class Core {
  readonly registry: Registry
  readonly generic: Callable
  readonly #entry: Entry
  #current: Runner | undefined
  /** Children with a plan that a change here would outdate. Weak, so that dropped ones can be collected. */
  #dependents: WeakRef<Core>[] = []
  #sweepAt = 16
  #isSubscribed = false
  readonly #parent: Core | undefined

  constructor(
    readonly name: string,
    readonly settings: Settings,
    parent?: Core,
  ) {
    this.#parent = parent
    this.#entry = new Entry(interpreting(() => this.runner))
    this.generic = this.#entry.call
    this.registry = new Registry(name, parent?.registry, () => this.#invalidate())
  }

  /** The runner for the methods as they are now. Nothing is planned until one is needed. */
  get runner(): Runner {
    if (!this.#current) {
      this.#subscribe()
      const snapshot = snapshotOf(this.registry, this.settings, this.generic, () => this.#current === runner)
      const runner: Runner = new Runner(snapshot, this.#entry)
      this.#current = runner
    }
    return this.#current
  }

  #subscribe(): void {
    const parent = this.#parent
    if (!parent || this.#isSubscribed) return
    this.#isSubscribed = true
    parent.#subscribe()
    if (parent.#dependents.push(new WeakRef(this)) > parent.#sweepAt) {
      parent.#dependents = parent.#dependents.filter((child) => child.deref())
      parent.#sweepAt = 2 * parent.#dependents.length + 16
    }
  }

  #invalidate(): void {
    if (this.#current) this.#entry.use()
    this.#current = undefined
    for (let reference = this.#dependents.pop(); reference; reference = this.#dependents.pop()) {
      const child = reference.deref()
      if (!child) continue
      child.#isSubscribed = false
      child.#invalidate()
    }
  }
}
