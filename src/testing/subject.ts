import { coreWith } from '../api/dispatch.js'
import { equip, setFallback } from '../api/members.js'
import { isFunction } from '../base/values.js'
import { type Core, coreOf } from '../generic/core.js'
import { MINI_SOURCE, type MiniSource } from '../kernel/rules/mini-source.js'
import { toMethod } from '../resolve/method.js'
import { signatureOf } from '../resolve/signature.js'

/** The core of a generic under test. One from the small entry has none, so a full generic with its methods stands in. */
export function subjectOf(generic: unknown): Core {
  // Only this library writes under that key.
  const source = isFunction(generic) ? (Reflect.get(generic, MINI_SOURCE) as MiniSource | undefined) : undefined
  if (!source) return coreOf(generic)
  const { name, ties, methods, fallback } = source
  const core = coreWith(name, { ties })
  equip(core)
  for (const { parameters, target, priority, guard } of methods)
    core.add(toMethod(name, false, undefined, signatureOf(parameters), target, { priority, when: guard?.source }))
  if (fallback) setFallback(core, fallback)
  return core
}
