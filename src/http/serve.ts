// From a request to its answer, whichever server it came through.

import { LimitError } from '../base/errors.js'
import { defining, needOptions } from '../base/validate.js'
import { isObject, isThenable } from '../base/values.js'
import type { Snapshot } from '../compile/index/snapshot.js'
import { plainCoreOf } from '../generic/core.js'
import { namesIn } from '../generic/layout/form.js'
import { hasSecrets } from '../resolve/secrets.js'
import { gather, type Pair, pairsIn } from '../text/gather.js'
import type { Limits } from '../syntax/limits.js'
import { select } from '../text/select.js'
import { TEXT_OPTIONS, toTextSettings } from '../text/settings.js'
import { type Answer, answerFor, problemFor } from './answer.js'
import { asGathered } from './body.js'
import { queryPairs } from './form.js'
import { Unreadable } from './unreadable.js'

/** A request, as little as is needed of it. */
export interface Incoming {
  readonly method: string
  readonly url: string
  /** A router's parameters, or a promise of them. */
  readonly params: unknown
  isAborted(): boolean
  pairsOfBody(limits: Limits): Pair[] | Promise<Pair[]>
}

/** The usual code for a client that has gone away. Nobody reads it but the log. */
const ABORTED: Answer = { status: 499 }

export function serving(
  generic: unknown,
  options: unknown,
): { name: string; serve(request: Incoming): Promise<Answer | Response> } {
  const core = plainCoreOf(generic)
  // `map` passes an index, which is no attempt at options.
  const settings = defining(core.name, () =>
    toTextSettings(needOptions(typeof options === 'number' ? undefined : options, TEXT_OPTIONS)),
  )
  const { limits } = settings

  async function serve(request: Incoming): Promise<Answer | Response> {
    const { method } = request
    if (method === 'OPTIONS') return { status: 204 }
    if (request.isAborted()) return ABORTED
    const params = isThenable(request.params) ? await request.params : request.params
    let table: Snapshot
    let named: Map<string, unknown>
    try {
      const query = queryPairs(request.url, limits)
      const pairs = method === 'GET' || method === 'HEAD' ? query : query.concat(await request.pairsOfBody(limits))
      table = core.snapshot
      named = gather(pairs, table, limits)
      if (isObject(params)) {
        const given = [...pairsIn(params)].map(([key, value]): Pair => [key, asGathered(value, limits)])
        for (const [name, value] of gather(given, table, limits)) if (value !== undefined) named.set(name, value)
      }
    } catch (error) {
      // A parser's message quotes the text at which it stopped.
      if (error instanceof Unreadable && hasSecrets(core.snapshot))
        error.message = error.message.replace(/, found .*/, '.')
      if (error instanceof LimitError || error instanceof Unreadable) return problemFor(error)
      if (request.isAborted()) return ABORTED
      throw error
    }
    if (request.isAborted()) return ABORTED
    const declared = namesIn(table).all
    for (const name of named.keys()) if (!declared.has(name)) named.delete(name)
    const ending = await select(table, { positional: [], named }, settings).carryOut()
    return 'error' in ending ? problemFor(ending.error) : answerFor(ending.result, core.name)
  }
  return { name: core.name, serve }
}
