import { DuplicateSignatureError } from '../base/errors.js'
import { byPlugin, refuse } from '../base/validate.js'
import type { Callable } from '../base/values.js'
import { type Branch, file, filedWith } from '../compile/method-index.js'
import { Place } from '../compile/place.js'
import { describeMethod, isSameMethod, type Method } from '../resolve/method.js'
import { describeSignature, isSameSignature, type Signature } from '../resolve/signature.js'

/** The methods of one generic, and an index of them that is cheap to add to. */
interface Store {
  readonly root: Branch
  /** Removed ones stay until the store is rebuilt, for the sake of calls in progress. */
  readonly methods: Method[]
}

/** One generic's own methods and fallbacks. Each change is checked in full before anything is touched. */
export class Registry {
  /** Shared by a chain of `extend`, whose methods are indexed and ordered together. */
  readonly family: { readonly places: Place; clock: number }
  /** The last is in force. Those before it are kept only if a plugin's disposal could bring them back. */
  fallbacks: { readonly run: Callable; readonly plugin: string | undefined }[] = []
  isFrozen = false
  /** Whether any method can be hidden by an equal one. */
  hasShadows: boolean
  private readonly live = new Set<Method>()
  private built: Store | undefined

  constructor(
    readonly name: string,
    readonly parent: Registry | undefined,
    private readonly onChange: () => void,
  ) {
    this.family = parent?.family ?? { places: new Place(), clock: 0 }
    this.hasShadows = !!parent
  }

  get store(): Store {
    if (!this.built) {
      const store: Store = { root: { methods: [] }, methods: [] }
      for (const method of this.live) this.file(method, store)
      this.built = store
    }
    return this.built
  }

  assertOpen(): void {
    if (this.isFrozen) refuse('It is frozen: change a child made with extend() instead.')
  }

  add(method: Method): void {
    this.assertOpen()
    const twins = this.twinsOf(method)
    const twin = twins.at(-1)
    if (twin && !method.replaces) {
      const message = `${describeMethod(this.name, method)} is already registered${byPlugin(twin.plugin)}. Pass { replace: true } to replace it.`
      throw new DuplicateSignatureError(message, this.name, describeSignature(this.name, method))
    }
    // A plugin only hides what it replaces, so that disposal can bring it back.
    if (method.plugin === undefined) this.remove(twins)
    else this.hasShadows ||= !!twin
    method.added = ++this.family.clock
    method.order = twin?.order ?? method.added
    if (this.built) this.file(method, this.built)
    this.live.add(method)
    this.onChange()
  }

  unregister(signature: Signature): boolean {
    this.assertOpen()
    const methods = this.filedWith(signature).filter((method) => isSameSignature(method, signature))
    this.remove(methods)
    return methods.length > 0
  }

  remove(methods: readonly Method[], releaseNow = false): void {
    const removed = methods.filter((method) => this.live.delete(method))
    if (!removed.length) return
    for (const method of removed) method.removed = ++this.family.clock
    // Rebuilding at every removal would make many removals quadratic.
    const stored = this.built?.methods.length ?? 0
    if (releaseNow || (stored - this.live.size) * 16 > stored) this.built = undefined
    this.onChange()
  }

  setFallbacks(fallbacks: Registry['fallbacks']): void {
    this.fallbacks = fallbacks
    this.onChange()
  }

  private twinsOf(method: Method): Method[] {
    try {
      return this.filedWith(method).filter((other) => isSameMethod(other, method))
    } catch (error) {
      if (!(error instanceof ReferenceError)) throw error
      // A `t.lazy` names something that is not declared yet. Indexing waits, and a twin will show as a tie.
      this.built = undefined
      return []
    }
  }

  private filedWith(signature: Signature): Method[] {
    return filedWith(signature, this.store.root, this.family.places).filter(
      ({ removed }) => removed > this.family.clock,
    )
  }

  private file(method: Method, store: Store): void {
    file(method, store.root, this.family.places)
    store.methods.push(method)
  }
}
