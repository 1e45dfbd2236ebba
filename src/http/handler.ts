import { CastError, LimitError, type NoMatchError } from '../base/errors.js'
import { type Core, coreOf } from '../generic/core.js'
import { describePath } from '../pattern/problems.js'
import { gather } from '../text/input.js'
import { toJson } from '../text/json.js'
import { carryOut, select } from '../text/select.js'
import type { AnyGeneric } from '../types/contract.js'
import { bodyEntries, formEntries } from './body.js'

/** An RFC 9457 problem. It names parameters, never signatures, which may hold defaults that are private. */
function problemFor(error: NoMatchError | LimitError | CastError): Response {
  const errors =
    error.code === 'NO_MATCH'
      ? (error.candidates[0]?.mismatches ?? []).map(({ name = '', path, reason, detail }) => ({
          name: name + describePath(path),
          reason,
          detail,
        }))
      : [{ name: '', reason: 'value', detail: error.message }]
  const [status, title] = error.code === 'LIMIT_EXCEEDED' ? [413, 'Content Too Large'] : [400, 'Bad Request']
  const detail = errors.slice(0, 10).map(({ name, detail }) => (name ? `${name}: ${detail}` : detail))
  return new Response(toJson({ type: 'about:blank', title, status, detail: detail.join(' '), errors }), {
    status,
    headers: { 'content-type': 'application/problem+json' },
  })
}

async function namedIn(request: Request, core: Core): Promise<Map<string, unknown> | LimitError | CastError> {
  try {
    const query = [...formEntries(new URL(request.url).search.slice(1))]
    const named = gather([...query, ...(await bodyEntries(request))])
    const declared = new Set(core.runner.snapshot.methods().flatMap(({ names }) => names))
    return new Map([...named].filter(([name]) => declared.has(name)))
  } catch (error) {
    if (error instanceof LimitError || error instanceof CastError) return error
    throw error
  }
}

/** Some servers replace the global class with a subclass, of which `fetch` returns no instances. */
const isResponse = (value: unknown): value is Response =>
  value instanceof Response || Object.prototype.toString.call(value) === '[object Response]'

/**
 * Makes a Fetch API handler that calls a generic with the query and the form or JSON body, by name. Bad input gets
 * a 400 and too much a 413; whatever the implementation throws is rethrown.
 * @example
 * const add = checked([t.integer.named('a'), t.integer.named('b')], (a, b) => a + b)
 * const response = await handler(add)(new Request('http://localhost/?a=3&b=4')) // 7
 */
export function handler(generic: AnyGeneric): (request: Request) => Promise<Response> {
  const core = coreOf(generic)
  return async (request) => {
    const named = await namedIn(request, core)
    if (!(named instanceof Map)) return problemFor(named)
    const ending = await carryOut(select(core, undefined, { positional: [], named }))
    if ('error' in ending) return problemFor(ending.error)
    const { result } = ending
    return isResponse(result)
      ? result
      : new Response(toJson(result), { headers: { 'content-type': 'application/json' } })
  }
}
