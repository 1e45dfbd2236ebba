// From a request's bytes to named values.
import { CastError } from '../base/errors.js'
import { show } from '../base/show.js'
import { isRecord, isString } from '../base/values.js'
import { MAX_LENGTH, within } from '../text/limits.js'
import { parseLiteral } from '../text/syntax/literal.js'

type Entry = readonly [string, unknown]

function unreadable(cause: string): never {
  throw new CastError(cause, '', 0)
}

/** Stops as soon as the body is known to be too long. */
async function bytesOf({ body, headers }: Request): Promise<Uint8Array> {
  within(MAX_LENGTH, Number(headers.get('content-length')), 'bytes')
  const chunks: Uint8Array[] = []
  let length = 0
  const reader = body?.getReader()
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    length += chunk.value.length
    // Not awaited: a source may take its time to stop, and the answer need not wait.
    if (length > MAX_LENGTH) reader?.cancel().catch(() => {})
    within(MAX_LENGTH, length, 'bytes')
    chunks.push(chunk.value)
  }
  const bytes = new Uint8Array(length)
  let offset = 0
  for (const chunk of chunks) {
    bytes.set(chunk, offset)
    offset += chunk.length
  }
  return bytes
}

function markedCharset([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8'
  if (first === 0xff && second === 0xfe) return 'utf-16le'
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined
}

/** A decoder that refuses bytes which are not in the charset, instead of replacing them. */
function decoderFor(charset: string, what: string): (bytes: Uint8Array) => string {
  let decoder: InstanceType<typeof TextDecoder>
  try {
    decoder = new TextDecoder(charset, { fatal: true })
  } catch {
    unreadable(`The charset ${show(charset)} is not supported: send UTF-8.`)
  }
  return (bytes) => {
    try {
      // Node's one-call path reads windows-1252 as Latin-1, which loses the euro sign.
      return decoder.decode(bytes, { stream: true }) + decoder.decode()
    } catch {
      return unreadable(`${what} is not valid ${decoder.encoding}: send UTF-8, or declare the charset.`)
    }
  }
}

/** `URLSearchParams` would read every escape as UTF-8, and replace those that are not without a word. */
export function* formEntries(text: string, charset = 'utf-8'): Generator<Entry> {
  within(MAX_LENGTH, text.length, 'characters')
  const decode = decoderFor(/^utf-?16/i.test(charset) ? 'utf-8' : charset, 'A percent-encoded value')
  const toBytes = (run: string): Uint8Array =>
    Uint8Array.from(run.match(/%[\da-f]{2}|./gi) ?? [], (unit) =>
      unit[1] ? Number.parseInt(unit.slice(1), 16) : unit.charCodeAt(0),
    )
  // Plain characters stay in a run, since in some charsets they can be the second byte of a character.
  const unescaped = (part: string): string =>
    part.replaceAll('+', ' ').replace(/%[\da-f]{2}[ -~]*/gi, (run) => decode(toBytes(run)))
  for (const pair of text.split('&')) {
    if (!pair) continue
    const split = pair.includes('=') ? pair.indexOf('=') : pair.length
    yield [unescaped(pair.slice(0, split)), unescaped(pair.slice(split + 1))]
  }
}

function jsonEntries(text: string): Entry[] {
  if (text.includes('\0')) unreadable('The body has NUL characters: if it is UTF-16, declare the charset.')
  let value: unknown
  try {
    // This keeps long integers whole and enforces the limits; `JSON.parse` then refuses what only Python allows.
    value = parseLiteral(text)
    JSON.parse(text)
  } catch (error) {
    if (error instanceof CastError) unreadable(`The body is not valid JSON. ${error.message}`)
    if (error instanceof SyntaxError)
      unreadable('The body is not valid JSON: check its quotes, commas and line breaks.')
    throw error
  }
  return isRecord(value)
    ? Object.entries(value)
    : unreadable('The body must be a JSON object, with a key for each parameter.')
}

async function multipartEntries(bytes: Uint8Array, type: string): Promise<Entry[]> {
  const form = await new Response(bytes.slice(markedCharset(bytes) === 'utf-8' ? 3 : 0), {
    headers: { 'content-type': type },
  })
    .formData()
    .catch(() => unreadable('The body is not valid multipart/form-data.'))
  const entries = [...form]
  if (entries.some(([, value]) => isString(value) && value.includes('\ufffd'))) {
    unreadable('A field of the form is not valid UTF-8.')
  }
  // A browser sends a nameless, empty file for a file input that was left alone.
  return entries.filter(([, value]) => isString(value) || value.name || value.size)
}

export async function bodyEntries(request: Request): Promise<Iterable<Entry>> {
  const bytes = await bytesOf(request)
  if (!bytes.length) return []
  const encoding = request.headers.get('content-encoding') ?? 'identity'
  if (encoding !== 'identity') unreadable(`The content encoding ${show(encoding)} is not supported.`)
  const header = request.headers.get('content-type') ?? ''
  const type = header.split(';')[0]?.trim().toLowerCase() ?? ''
  if (type === 'multipart/form-data') return multipartEntries(bytes, header)
  const isJson = /^application\/(?:[^/]+\+)?json$/.test(type)
  if (!isJson && type !== 'application/x-www-form-urlencoded') {
    unreadable(`The content type ${show(type)} is not supported: send application/json or a form.`)
  }
  const charset = markedCharset(bytes) ?? /;\s*charset="?([^";\s]+)/i.exec(header)?.[1] ?? 'utf-8'
  const text = decoderFor(charset, 'The body')(bytes)
  // A form read from a file often ends in a line break, which is no part of its last value.
  return isJson ? jsonEntries(text) : formEntries(text.replace(/\r?\n$/, ''), charset)
}
