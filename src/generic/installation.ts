// What one plugin has added to generics, and how it comes to take another's place.

import { defining } from '../base/validate.js'
import type { Method } from '../resolve/method.js'
import type { Core } from './core.js'
import { addMethod, toFallback } from './members.js'
import type { FallbackEntry } from './registry.js'

/** A reloaded plugin's methods all fit between two ticks of the registration count. */
const FRACTION = 2 ** -20

/** An installation lives as long as anything that it added. */
const owners = new WeakMap<object, Installation>()

export class Installation {
  readonly methods = new Map<Method, Core>()
  readonly fallbacks = new Map<FallbackEntry, Core>()
  /** Its place in registration order. */
  since: number | undefined
  isLoaded = true
  #swapped: Installation[] = []
  #outgoing = new Set<Method>()

  /** `rivals` are the loaded plugins that it may replace, oldest first. */
  constructor(
    readonly name: string,
    private rivals: readonly Installation[],
  ) {}

  addMethod(core: Core, isWrap: boolean, args: unknown[]): void {
    this.#meet(core)
    const place = (this.#swapped[0] ?? this.rivals.at(-1))?.since
    const since = place && place + this.methods.size * FRACTION
    const method = addMethod(
      core,
      isWrap,
      args,
      this.name,
      this.rivals.length ? { outgoing: this.#outgoing, since } : undefined,
    )
    this.since ??= method.since
    this.methods.set(method, core)
    owners.set(method, this)
  }

  /** A plugin's fallback only hides the one before it. */
  addFallback(core: Core, implementation: unknown): void {
    this.#meet(core)
    const fallback = toFallback(core, implementation, this.name)
    if (!this.rivals.length) core.registry.setFallbacks([...core.registry.fallbacks, fallback])
    this.fallbacks.set(fallback, core)
    owners.set(fallback, this)
  }

  /** Puts it in the place of what it replaces, all at once, and returns those. */
  finish(): Installation[] {
    const latest = this.rivals.at(-1)
    if (!latest) return []
    const swapped = this.#swapped.length ? this.#swapped : [latest]
    for (const old of swapped) old.assertOpen()
    for (const [method, { registry }] of this.methods) registry.reveal(method)
    for (const [fallback, { registry }] of this.fallbacks) {
      const list = [...registry.fallbacks]
      const place = list.findIndex((other) => swapped.some((old) => old.fallbacks.has(other)))
      list.splice(place < 0 ? list.length : place, 0, fallback)
      registry.setFallbacks(list)
    }
    this.since ??= swapped[0]?.since
    for (const old of swapped) old.undo()
    this.rivals = []
    this.#swapped = []
    this.#outgoing = new Set()
    return swapped
  }

  cores(): Core[] {
    return [...this.methods.values(), ...this.fallbacks.values()]
  }

  assertOpen(): void {
    for (const { name, registry } of this.cores()) defining(name, () => registry.assertOpen(), this.name)
  }

  undo(): void {
    for (const [method, { registry }] of this.methods) registry.remove([method], true)
    for (const [fallback, { registry }] of this.fallbacks)
      registry.setFallbacks(registry.fallbacks.filter((other) => other !== fallback))
    this.methods.clear()
    this.fallbacks.clear()
    this.isLoaded = false
  }

  /** Several hosts may each have a plugin of one name, so those on the same generics are the ones meant. */
  #meet(core: Core): void {
    for (const rival of this.rivals) {
      if (this.#swapped.includes(rival) || !rival.cores().includes(core)) continue
      this.#swapped.push(rival)
      for (const method of rival.methods.keys()) this.#outgoing.add(method)
    }
  }
}
