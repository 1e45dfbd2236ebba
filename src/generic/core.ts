import { mustBe } from '../base/validate.js'
import { type Callable, isFunction, remember, sharedKey } from '../base/values.js'
import { createEntry, type Entry } from '../compile/entry.js'
import { filedWith } from '../compile/method-index.js'
import { Runner } from '../compile/runner.js'
import type { Snapshot } from '../compile/snapshot.js'
import type { Converter } from '../resolve/conversion.js'
import { isSameMethod, type Method } from '../resolve/method.js'
import type { Ties } from '../resolve/table.js'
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
  private readonly entry: Entry
  private readonly wake: Callable
  private current: Runner | undefined
  /** Children with a plan that a change here would outdate. Weak, so that dropped ones can be collected. */
  private dependents: WeakRef<Core>[] = []
  private sweepAt = 16
  private isSubscribed = false

  constructor(
    readonly name: string,
    readonly settings: Settings,
    private readonly parent?: Core,
  ) {
    const core = this
    this.wake = function (...args) {
      return core.runner.interpret.apply(this, args)
    }
    this.entry = createEntry(this.wake)
    this.generic = this.entry.call
    this.registry = new Registry(name, parent?.registry, () => this.invalidate())
  }

  /** The runner for the methods as they are now. Nothing is planned until one is needed. */
  get runner(): Runner {
    if (!this.current) {
      this.subscribe()
      const runner: Runner = new Runner(
        this.snapshot(() => this.current === runner),
        this.entry,
      )
      this.current = runner
    }
    return this.current
  }

  private subscribe(): void {
    const { parent } = this
    if (!parent || this.isSubscribed) return
    this.isSubscribed = true
    parent.subscribe()
    if (parent.dependents.push(new WeakRef(this)) > parent.sweepAt) {
      parent.dependents = parent.dependents.filter((child) => child.deref())
      parent.sweepAt = 2 * parent.dependents.length + 16
    }
  }

  private invalidate(): void {
    if (this.current) this.entry.redirect(this.wake)
    this.current = undefined
    for (const reference of this.dependents.splice(0)) {
      const child = reference.deref()
      if (!child) continue
      child.isSubscribed = false
      child.invalidate()
    }
  }

  private snapshot(isCurrent: () => boolean): Snapshot {
    const chain: Registry[] = []
    for (let link: Registry | undefined = this.registry; link; link = link.parent) chain.push(link)
    const stores = chain.map(({ store }) => store)
    const { family, hasShadows } = this.registry
    const { places, clock } = family
    const isPresent = ({ added, removed }: Method): boolean => added <= clock && removed > clock
    const shown = new Map<Method, boolean>()
    // Of equal methods, the nearest generic's latest is the one that counts.
    const isShown = (method: Method): boolean => {
      const isTwin = (other: Method): boolean => isPresent(other) && isSameMethod(other, method)
      for (const { root } of stores) {
        const others = filedWith(method, root, places)
        if (others.includes(method))
          return !others.some((other) => other.replaces && other.added > method.added && isTwin(other))
        if (others.some(isTwin)) return false
      }
      return true
    }
    const includes = (method: Method): boolean =>
      isPresent(method) && (!hasShadows || remember(shown, method, () => isShown(method)))
    let methods: Method[] | undefined
    return {
      name: this.name,
      ties: this.settings.ties,
      conversions: this.settings.conversions,
      fallback: chain.find(({ fallbacks }) => fallbacks.length)?.fallbacks.at(-1)?.run,
      methods() {
        methods ??= stores.flatMap((store) => store.methods.filter(includes)).sort((a, b) => a.order - b.order)
        return methods
      },
      self: this.generic,
      roots: stores.map(({ root }) => root),
      places,
      budget: stores.reduce((budget, store) => budget + 16 * store.methods.length, 20_000),
      includes,
      isCurrent,
    }
  }
}
