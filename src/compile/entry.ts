import type { Callable } from '../base/values.js'
import { canGenerate, evaluate } from './settings.js'

/** A function whose identity never changes, and a way to change what it runs. */
export interface Entry {
  readonly call: Callable
  redirect(run: Callable): void
}

interface Holder {
  readonly run: Callable
}

const BATCH = 8
const FACTORY = 'h=>function(){return h.run.apply(this,arguments)},'

let factories: ((holder: Holder) => Callable)[] = []

/**
 * Each entry gets its own source, so that the engine can inline through it however many generics there are. They
 * are made in batches to share the cost.
 */
export function createEntry(initial: Callable): Entry {
  const prototype: Partial<{ run: Callable }> = { run: initial }
  const holder: Holder = Object.create(prototype)
  if (!factories.length || !canGenerate()) factories = evaluate(`return[${FACTORY.repeat(BATCH)}]`, undefined) ?? []
  return {
    call:
      factories.pop()?.(holder) ??
      function (...args) {
        return holder.run.apply(this, args)
      },
    redirect(run) {
      // V8 treats a prototype's property as a constant until it is overwritten, and a fresh one counts as new.
      delete prototype.run
      prototype.run = run
    },
  }
}
