import { defining, mustBe, refuse } from '../base/validate.js'
import { type Callable, isFunction, remember, sharedKey } from '../base/values.js'
import { Entry } from '../code/entry.js'
import { runWinner } from '../compile/goals.js'
import type { Snapshot } from '../compile/index/snapshot.js'
import type { Goal } from '../compile/plan/goal.js'
import { type Install, Runner, type Starter, starting } from '../compile/runner.js'
import type { Converter } from '../resolve/conversion.js'
import type { Call, Match } from '../resolve/match.js'
import type { Method } from '../resolve/method.js'
import type { Ties } from '../resolve/table.js'
import { snapshotOf } from './lineage.js'
import { Registry, type Swap } from './registry.js'

/** What a generic is made with, and its children inherit. */
export interface Settings {
  readonly ties: Ties
  readonly conversions: readonly Converter[]
  /** Turns what `register` was given into a signature. */
  readonly toPatterns: (given: unknown) => unknown
  readonly combination?: Combination
}

/** What a generic that runs many methods for one call does in its own way. */
export interface Combination {
  readonly start: Start
  /** The options of `register` that it adds. */
  readonly options: readonly string[]
  /** Checks a method before it is added. */
  admit(method: Method, options: unknown, core: Core, swap: Swap | undefined): void
  /** The wraps and methods that apply to a call, in the order that they run. */
  applicable(table: Snapshot, call: Call, nearby?: readonly Method[]): Match[]
}

/** Where a generic keeps its core. */
export const CORE: symbol = sharedKey('generic')

export function coreOf(generic: unknown): Core {
  const core: unknown = isFunction(generic) && Reflect.get(generic, CORE)
  // Only this library writes under that key.
  return core ? (core as Core) : mustBe('A generic', 'made by dispatch, singledispatch, checked or hook', generic)
}

/** For what makes sense only where one method wins. */
export function plainCoreOf(generic: unknown): Core {
  const core = coreOf(generic)
  if (!core.settings.combination) return core
  return defining(core.name, () => refuse('A hook is called by position only, and has no fallback.'))
}

/** Makes what carries out one way of calling, for the methods as they are now. */
export type Start<S extends Starter = Starter> = (snapshot: Snapshot, install: Install) => S

export const pursuing =
  (goal: Goal): Start =>
  (snapshot, install) =>
    new Runner(snapshot, goal, install)

const startCall = pursuing(runWinner)

/** Calls that a child's compiled code gets before the child is worth a weak reference. */
const LONG_LIVED = 1000

/** All that has been worked out since the last change. */
interface State {
  readonly snapshot: Snapshot
  readonly starters: Map<Entry, Starter>
  /** A change here outdates the children's states too, so they are kept here. */
  children?: WeakMap<Core, State>
}

/** The inside of a generic: it ties a registry to the entries that call it, and resets them on a change. */
export class Core {
  readonly registry: Registry
  readonly generic: Callable
  readonly #parent: Core | undefined
  /** Only for one with no parent. */
  #ownState: State | undefined
  #compiled: Set<Entry> | undefined
  /** Children with compiled code in place. Weak, so that dropped ones can be collected. */
  #dependents: WeakRef<Core>[] = []
  #sweepAt = 16
  #isSubscribed = false

  constructor(
    readonly name: string,
    readonly settings: Settings,
    parent?: Core,
  ) {
    this.#parent = parent
    this.generic = this.entry(settings.combination?.start ?? startCall)
    this.registry = new Registry(name, parent?.registry, !!settings.combination, () => this.#invalidate())
  }

  /** The methods as they are now. */
  get snapshot(): Snapshot {
    return this.#state().snapshot
  }

  /** A function for one way of calling, which follows every change. Nothing is planned until it is called. */
  entry(start: Start, owner?: Callable): Callable {
    const entry: Entry = new Entry(
      starting(() => this.#starterOf(entry, start)),
      owner,
    )
    return entry.call
  }

  #starterOf(entry: Entry, start: Start): Starter {
    const { snapshot, starters } = this.#state()
    const install: Install = (compiled) => {
      if (!this.#parent || this.#isSubscribed) return this.#use(entry, compiled)
      // A weak reference keeps its target until the running script ends, which a loop of brief children cannot afford.
      let calls = 0
      starters.set(entry, {
        start: (_receiver, args) => {
          if (++calls === LONG_LIVED) this.#use(entry, compiled)
          return { run: compiled, args }
        },
      })
    }
    return starters.get(entry) ?? remember(starters, entry, () => start(snapshot, install))
  }

  #use(entry: Entry, compiled: Callable): void {
    this.#subscribe()
    this.#compiled ??= new Set()
    this.#compiled.add(entry)
    entry.use(compiled)
  }

  #knownState(): State | undefined {
    return this.#parent ? this.#parent.#knownState()?.children?.get(this) : this.#ownState
  }

  #state(): State {
    const known = this.#knownState()
    if (known) return known
    const isCurrent = (): boolean => this.#knownState() === state
    const state: State = {
      snapshot: snapshotOf(this.registry, this.settings, this.generic, isCurrent),
      starters: new Map(),
    }
    if (this.#parent) {
      const above = this.#parent.#state()
      above.children ??= new WeakMap()
      above.children.set(this, state)
    } else this.#ownState = state
    return state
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
    this.#ownState = undefined
    if (this.#parent) this.#parent.#knownState()?.children?.delete(this)
    for (const entry of this.#compiled ?? []) entry.use()
    this.#compiled = undefined
    for (let reference = this.#dependents.pop(); reference; reference = this.#dependents.pop()) {
      const child = reference.deref()
      if (!child) continue
      child.#isSubscribed = false
      child.#invalidate()
    }
  }
}
