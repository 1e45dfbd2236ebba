import { DuplicateSignatureError } from '../base/errors.js'
import { byPlugin, refuse } from '../base/validate.js'
import type { Callable } from '../base/values.js'
import { type Key, pathOf } from '../compile/index/keys.js'
import { Place } from '../compile/index/place.js'
import { type Branch, file, filedAt, newBranch } from '../compile/index/tree.js'
import { lookalikes } from '../compile/index/twins.js'
import { describeMethod, isSameMethod, type Method } from '../resolve/method.js'
import { describeSignature, isSameSignature, type Signature } from '../resolve/signature.js'

/** From this many methods on, the index is built another way. */
const LARGE = 48

const FEW_PLACES = 256

const isLive = ({ removed }: Method): boolean => !removed

/** One count for all generics, so that a plugin has the same place in each. */
let serial = 0

/** How a method comes in when its plugin takes the place of another. */
export interface Swap {
  readonly outgoing: ReadonlySet<Method>
  readonly since: number | undefined
}

export interface FallbackEntry {
  readonly run: Callable
  readonly plugin: string | undefined
}

/** One generic's own methods and fallbacks. Each change is checked in full before anything is touched. */
export class Registry {
  /** Shared by a chain of `extend`, whose methods are indexed and ordered together. */
  readonly family: { places: Place; clock: number; renewAt: number }
  /** Only added to or replaced, for the sake of calls in progress. So removed methods linger for a while. */
  methods: Method[] = []
  /** The last is in force. Those before it are kept only if a plugin's disposal could bring them back. */
  fallbacks: FallbackEntry[] = []
  isFrozen = false
  /** Whether any method can be hidden by an equal one. */
  hasShadows: boolean
  isLarge = false
  #lingering = 0
  #index: Branch | undefined
  /** The places that the index was built with. */
  #places: Place | undefined
  readonly #onChange: () => void

  constructor(
    readonly name: string,
    readonly parent: Registry | undefined,
    /** Equal methods stand side by side, as a hook's handlers do, unless one asks to replace the others. */
    readonly allowsTwins: boolean,
    onChange: () => void,
  ) {
    this.#onChange = onChange
    this.family = parent?.family ?? { places: new Place(), clock: 0, renewAt: FEW_PLACES }
    this.hasShadows = !!parent
  }

  /** The index of `methods`. */
  get root(): Branch {
    if (!this.#index || this.#places !== this.family.places) {
      const root = newBranch()
      for (const method of this.methods) file(method, root, this.#pathOf(method))
      this.#index = root
      this.#places = this.family.places
    }
    return this.#index
  }

  assertOpen(): void {
    if (this.isFrozen) refuse('It is frozen: change a child made with extend() instead.')
  }

  /** A method that is part of a swap stays out of sight until `reveal`. */
  add(method: Method, swap?: Swap): void {
    this.assertOpen()
    this.#forgetOldPlaces()
    const since = swap?.since ?? ++serial
    let path: Key[] = []
    let equals: Method[] = []
    try {
      path = this.#pathOf(method)
      const nearby = this.allowsTwins && !method.replaces ? [] : lookalikes(filedAt(this.root, path), method)
      equals = nearby.filter((other) => isLive(other) && !swap?.outgoing.has(other) && isSameMethod(other, method))
    } catch (error) {
      if (!(error instanceof ReferenceError)) throw error
      // A `t.lazy` names something that is not declared yet. Indexing waits, and a twin will show as a tie.
      this.#index = undefined
    }
    // One that hid the outgoing method goes on to hide this one.
    const twins = swap ? equals.filter((other) => !other.replaces || other.since < since) : equals
    const twin = twins.at(-1)
    if (twin && !method.replaces) {
      const message = `${describeMethod(this.name, method)} is already registered${byPlugin(twin.plugin)}. Pass { replace: true } to replace it. For both to run, use a hook from polydispatch/hooks.`
      throw new DuplicateSignatureError(message, this.name, describeSignature(this.name, method))
    }
    // A plugin only hides what it replaces, so that disposal can bring it back.
    if (twin && method.plugin === undefined) this.remove(twins)
    else if (equals.length) this.hasShadows = true
    method.added = swap ? Number.POSITIVE_INFINITY : ++this.family.clock
    method.since = since
    method.order = twin?.order ?? since
    // Without a search for twins, the index may not have been brought up to date.
    if (this.#places !== this.family.places) this.#index = undefined
    if (this.#index) file(method, this.#index, path)
    if (this.methods.push(method) >= LARGE && !this.isLarge) {
      this.isLarge = true
      this.#index = undefined
    }
    this.#onChange()
  }

  reveal(method: Method): void {
    method.added = ++this.family.clock
    this.#onChange()
  }

  unregister(signature: Signature): boolean {
    this.assertOpen()
    const nearby = filedAt(this.root, this.#pathOf(signature))
    return this.remove(nearby.filter((method) => isSameSignature(method, signature)))
  }

  /** Returns whether any of them was still there. */
  remove(methods: readonly Method[], releaseNow = false): boolean {
    const removed = methods.filter(isLive)
    for (const method of removed) method.removed = ++this.family.clock
    this.#lingering += removed.length
    // Rebuilding at every removal would make many removals quadratic.
    if (this.#lingering * 16 > (releaseNow ? 0 : this.methods.length)) {
      this.methods = this.methods.filter(isLive)
      this.#lingering = 0
      this.#index = undefined
    }
    this.#onChange()
    return removed.length > 0
  }

  /** Places outlive the methods that named them. Starting afresh after as many changes as there are methods is cheap. */
  #forgetOldPlaces(): void {
    const { family } = this
    if (family.clock < family.renewAt || family.places.count < FEW_PLACES) return
    family.places = new Place()
    family.renewAt = family.clock + FEW_PLACES
    for (let link: Registry | undefined = this; link; link = link.parent) family.renewAt += link.methods.length
  }

  #pathOf(signature: Signature): Key[] {
    return pathOf(signature, this.family.places, this.isLarge)
  }

  setFallbacks(fallbacks: Registry['fallbacks']): void {
    this.fallbacks = fallbacks
    this.#onChange()
  }
}
