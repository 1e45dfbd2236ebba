// Writes an answer to one of Node's responses.

import { toChunk } from '../text/result-bytes.js'
import type { Answer } from './answer.js'
import type { NodeResponse } from './node-types.js'

export function sendAnswer({ status, type, body }: Answer, response: NodeResponse): void {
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

/** Streams whose client wants to know that it is connected before anything has happened. */
const LIVE = /^(?:text\/event-stream|application\/(?:x-ndjson|ndjson|jsonl|json-seq))\b/i

const FIRST_BYTES = new Map([
  ['gzip', 0x1f],
  ['x-gzip', 0x1f],
  ['zstd', 0x28],
])

/** A response made from a fetched one's body and headers no longer shows that `fetch` undid its compression. */
function isInflated(headers: Headers, first: Uint8Array | undefined): boolean {
  const expected = FIRST_BYTES.get(headers.get('content-encoding')?.toLowerCase() ?? '')
  return !!expected && !!first?.length && first[0] !== expected
}

/** Cookies and `Vary` add to what middleware has set. Any other header takes its place. */
function setHead({ status, headers }: Response, response: NodeResponse, first?: Uint8Array): void {
  const earlier = (name: string): string[] => [response.getHeader?.(name) ?? []].flat().map(String)
  const isStale = isInflated(headers, first)
  response.statusCode = status
  for (const [name, value] of headers) {
    if (name === 'set-cookie' || (isStale && (name === 'content-encoding' || name === 'content-length'))) continue
    const values = name === 'vary' ? [...earlier(name), value].flatMap((list) => list.split(/\s*,\s*/)) : [value]
    response.setHeader(name, [...new Map(values.map((each) => [each.toLowerCase(), each])).values()].join(', '))
  }
  const cookies = headers.getSetCookie()
  if (cookies.length) response.setHeader('set-cookie', [...earlier('set-cookie'), ...cookies])
}

export async function sendResponse(
  answer: Response,
  response: NodeResponse,
  isHead: boolean,
  functionName: string,
): Promise<void> {
  const reader = answer.body?.getReader()
  const cancel = (): void => void reader?.cancel().catch(() => {})
  const read = async (): Promise<Uint8Array | undefined> => {
    const next = await reader?.read()
    return next && !next.done ? toChunk(next.value, functionName) : undefined
  }
  if (isHead || response.destroyed) cancel()
  response.on('close', cancel)
  const isLive = LIVE.test(answer.headers.get('content-type') ?? '')
  if (isLive) {
    setHead(answer, response)
    response.flushHeaders?.()
  }
  let chunk = await read()
  // Only now, so that a body which fails at once leaves none of its headers on the error's answer.
  if (!isLive) setHead(answer, response, chunk)
  for (; chunk; chunk = await read()) {
    const hasRoom = response.write(chunk)
    if (isLive) response.flush?.()
    if (!hasRoom && !response.destroyed) await drained(response)
  }
  response.end()
}
