import type { Callable } from '../base/values.js'
import { evaluate } from './settings.js'

/** Holds whatever runs calls at the moment: closures at first, generated code once they are hot. */
export interface Holder {
  run: Callable
}

const BATCH = 8
const FACTORY = '(h)=>function(){return h.run.apply(this,arguments)},'

let factories: ((holder: Holder) => Callable)[] = []

/**
 * A function whose identity never changes while `holder.run` does. Each gets its own source, so that the engine
 * can inline through it however many generics there are. They are made in batches to share the cost.
 */
export function createEntry(holder: Holder): Callable {
  if (!factories.length) factories = evaluate(`return[${FACTORY.repeat(BATCH)}]`, undefined) ?? []
  return (
    factories.pop()?.(holder) ??
    function (...args) {
      return holder.run.apply(this, args)
    }
  )
}
