// Node's request and response are described here, not imported, so that this entry loads and compiles anywhere.

import { show, tidy } from '../base/show.js'
import { isReference } from '../base/values.js'
import { toChunk } from '../text/result-bytes.js'
import type { Pair } from '../text/gather.js'
import type { Limits } from '../syntax/limits.js'
import type { TextOptions } from '../text/settings.js'
import type { AnyGeneric } from '../types/contract.js'
import { type Answer, isResponse } from './answer.js'
import { BodyBytes, bodyPairs, type HeaderOf, parsedPairs } from './body.js'
import { serving } from './serve.js'
import { refuseUsedBody, Unreadable } from './unreadable.js'

interface Emitter {
  // Each event has arguments of its own.
  on(event: string, listener: (...args: never[]) => void): unknown
  off(event: string, listener: (...args: never[]) => void): unknown
}

interface NodeRequest extends Emitter {
  readonly method?: string | undefined
  readonly url?: string | undefined
  readonly headers: Readonly<Record<string, string | string[] | undefined>>
  readonly readable: boolean
  readonly readableDidRead?: boolean
  readonly params?: unknown
  readonly body?: unknown
  resume(): unknown
}

interface NodeResponse extends Emitter {
  statusCode: number
  readonly headersSent: boolean
  readonly destroyed: boolean
  setHeader(name: string, value: string | string[]): unknown
  write(chunk: Uint8Array): boolean
  end(text?: string): unknown
  destroy(): unknown
}

/**
 * A listener for `node:http`, and a route or middleware for Express.
 * @example
 * const listener: NodeHandler = nodeHandler(find)
 */
export type NodeHandler = (
  request: NodeRequest,
  response: NodeResponse,
  next?: (error: unknown) => void,
) => Promise<void>

const readAll = (request: NodeRequest, bytes: BodyBytes): Promise<Uint8Array> =>
  new Promise((resolve, reject) => {
    const onData = (chunk: Uint8Array | string): void => {
      try {
        bytes.add(toChunk(chunk, ''))
      } catch (error) {
        // Destroying the request would take the connection with it, before the answer is sent.
        request.off('data', onData)
        reject(error)
      }
    }
    request.on('data', onData)
    request.on('end', () => resolve(bytes.joined()))
    request.on('error', reject)
    request.on('close', () => reject(new Unreadable('The body was cut short.')))
    request.resume()
  })

async function pairsOfBody(request: NodeRequest, limits: Limits, functionName: string): Promise<Pair[]> {
  const headerOf: HeaderOf = (name) => request.headers[name]?.toString()
  // Express 4 sets `body` to an empty object even when it reads nothing.
  if (request.readable && !request.readableDidRead)
    return bodyPairs(await readAll(request, new BodyBytes(headerOf, limits)), headerOf, limits)
  if (request.body !== undefined) return parsedPairs(request.body, headerOf, limits)
  return headerOf('transfer-encoding') || Number(headerOf('content-length')) ? refuseUsedBody(functionName) : []
}

function sendAnswer({ status, type, body }: Answer, response: NodeResponse): void {
  response.statusCode = status
  if (type) response.setHeader('content-type', type)
  // The rest of a body that is too long is not worth waiting for.
  if (status === 413) response.setHeader('connection', 'close')
  response.end(body)
}

const drained = (response: NodeResponse): Promise<void> =>
  new Promise((resolve) => {
    const settle = (): void => {
      response.off('drain', settle)
      response.off('close', settle)
      resolve()
    }
    response.on('drain', settle)
    response.on('close', settle)
  })

async function sendResponse(
  { status, headers, body }: Response,
  response: NodeResponse,
  isHead: boolean,
): Promise<void> {
  response.statusCode = status
  for (const [name, value] of headers) response.setHeader(name, name === 'set-cookie' ? headers.getSetCookie() : value)
  const reader = body?.getReader()
  const cancel = (): void => void reader?.cancel().catch(() => {})
  if (isHead || response.destroyed) cancel()
  response.on('close', cancel)
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    if (!response.write(chunk.value) && !response.destroyed) await drained(response)
  }
  response.end()
}

/**
 * Makes a listener for `node:http` or Express that answers as `handler` does. It uses `req.params`, and a body that
 * middleware has parsed. What the implementation throws goes to `next`, or else is logged and answered with a 500.
 * @example
 * app.get('/items/:id', nodeHandler(find))
 */
export function nodeHandler(generic: AnyGeneric, options?: TextOptions): NodeHandler {
  const { name, serve } = serving(generic, options)
  return async (request, response, next) => {
    const { method = 'GET', url = '', params } = request
    try {
      const answer = await serve({
        method,
        url,
        params,
        isAborted: () => response.destroyed,
        pairsOfBody: (limits) => pairsOfBody(request, limits, name),
      })
      if (isResponse(answer)) await sendResponse(answer, response, method === 'HEAD')
      else sendAnswer(answer, response)
    } catch (error) {
      // Express takes a falsy error for none, and `'route'` for an order.
      if (next)
        return next(isReference(error) ? error : new Error(`${tidy(name)} threw ${show(error)}.`, { cause: error }))
      // A listener's rejection would end the process.
      console.error(error)
      if (response.headersSent) response.destroy()
      else sendAnswer({ status: 500 }, response)
    }
  }
}
