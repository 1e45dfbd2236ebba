// Requests at the edges of the protocol, and the whole answer to each.
import { EventEmitter } from 'node:events'
import { PassThrough, Readable } from 'node:stream'
import { checked, t } from 'polydispatch'
import { handler, nodeHandler } from 'polydispatch/http'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { times } from '../support/helpers.js'
import { attemptAwaited, expectTranscript, printed } from '../support/transcript.js'

afterEach(() => vi.restoreAllMocks())

const FORM = 'application/x-www-form-urlencoded'
const JSON_TYPE = 'application/json'
const MULTIPART = 'multipart/form-data; boundary=b'
const limits = { bytes: 300, keys: 3, depth: 3 }

const route = checked([t.any.named('x').optional(), t.array(t.integer).named('n').optional()], (x, n) => ({ x, n }))
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')))
const multipart = (...fields) =>
  `${fields.map(([more, value]) => `--b\r\ncontent-disposition: form-data; name="x"${more}\r\n\r\n${value}\r\n`).join('')}--b--\r\n`

async function summaryOf(response) {
  const text = await response.text()
  return response.ok ? text : `${response.status} ${JSON.parse(text).detail}`
}

const send = (query, init, generic = route) =>
  handler(generic, { limits })(new Request(`http://localhost/${query}`, init))

test('queries and bodies', async () => {
  const entries = []
  const queries = ['', 'x=1', '?x=1#x=2', '#?x=1', '?x=a+b%2B', '?x=%', '?x=%C3%A9%', '?x=%E9', `?x=${'a'.repeat(300)}`]
  for (const query of queries) entries.push([`GET ${printed(query)}`, await summaryOf(await send(query))])
  const bodies = [
    [undefined, ['{"x":1}', 'x=1', '', 'x{', '[1]']],
    ['text/plain', [' { "x":1}', '{}', "{'x':1}", 'x={"a":1}', '{x}']],
    [
      FORM,
      [
        'x=a\n',
        'x=a\r\n',
        'x=a\nb',
        'x={"a":1}',
        '[x]=1',
        '[1, 2] ',
        '[a]b',
        'x[1]',
        '\xef\xbb\xbfx=1',
        '\xff\xfex\0=\0%\x004\x001\0',
      ],
    ],
    [`${FORM};charset=windows-1252`, ['x=%80%C3%A9', 'x=\xe9']],
    [`${FORM}; charset="shift_jis"`, ['x=%83e%83X']],
    [`${FORM}; charset=UTF8`, ['x=%C3%A9', 'x=\xe9']],
    [`${FORM}; charset=klingon`, ['x=1']],
    [
      ' Application/JSON ; charset=latin1',
      [
        '{"x":"\xe9"}',
        '\xef\xbb\xbf{"x":"\xc3\xa9"}',
        '\xef\xbb',
        '\xefa\xbf',
        'a\xbb\xbf',
        '\xffa',
        'a\xfe',
        '\xfea',
        'a\xff',
      ],
    ],
    [
      'application/vnd.api+json',
      ['{"x":1}', '\xfe\xff\0{\0}', '{\0}\0', '{"x":1,}', '{"x":', '{"x":[[[1]]]}', `"${'a'.repeat(300)}"`],
    ],
    ['application/jsonl', ['{}']],
    ['x-application/json', ['{}']],
    ['image/png; charset=none', ['{\xff']],
    [
      MULTIPART,
      [
        `\xef\xbb\xbf${multipart(['', 'a'])}`,
        multipart(['', 'a'], ['', '\xff']),
        multipart(['; filename=""', '']),
        'x',
      ],
    ],
  ]
  for (const [type, texts] of bodies) {
    for (const text of texts) {
      const response = await send('', {
        method: 'POST',
        body: bytes(text),
        headers: type ? { 'content-type': type } : {},
      })
      entries.push([`POST ${type} ${printed(text)}`, await summaryOf(response)])
    }
  }
  entries.push(['POST with no body', await summaryOf(await send('?x=1', { method: 'POST' }))])
  await expectTranscript('requests', entries)
})

test('whole problems', async () => {
  const answers = [
    await send('?n=a,b'),
    await send('?a&b&c&d'),
    await send('', { method: 'PUT', body: 'a', headers: { 'content-encoding': 'gzip' } }),
    await send('', { method: 'PUT', body: '{"x":hunter2}' }, checked([t.string.secret().named('x')], String)),
  ]
  const entries = await Promise.all(
    answers.map(async (answer) => [answer.headers.get('content-type'), await answer.text()]),
  )
  await expectTranscript('problems', entries)
})

test.each([
  [99, 10],
  [150, 11],
])('of %i errors, the detail has %i sentences', async (count, sentences) => {
  const query = times(count, () => 'n=a').join('&')
  const { detail, errors } = await (await handler(route)(new Request(`http://localhost/?${query}`))).json()
  expect([errors.length, detail.match(/expected|stopped at 100 errors/g).length]).toEqual([
    Math.min(count, 100),
    sentences,
  ])
})

test('a used body that was empty is no error, and map can make handlers', async () => {
  const request = new Request('http://localhost/?x=1', { method: 'POST', body: '', headers: { 'content-length': '0' } })
  await request.text()
  expect(await summaryOf(await [route].map(handler)[0](request))).toBe('{"x":"1"}')
})

describe('a result', () => {
  const answering = (result, init) =>
    send(
      '',
      init,
      checked([], () => result),
    )

  test('that is a form is sent as one, and a response of another class as it is', async () => {
    expect(await (await answering(new URLSearchParams('a=1'))).text()).toBe('a=1')
    expect((await answering(new FormData())).headers.get('content-type')).toContain('multipart/form-data')
    const foreign = { [Symbol.toStringTag]: 'Response' }
    expect(await answering(foreign)).toBe(foreign)
    expect((await answering(new Response(null, { status: 204 }), { method: 'HEAD' })).status).toBe(204)
  })

  test('that streams is pulled only as it is read, and stopped when the reader stops or it fails', async () => {
    const steps = []
    async function* source(last) {
      try {
        steps.push('started')
        yield 'a'
        yield last
      } finally {
        steps.push('stopped')
      }
    }
    const reader = (await answering(source('b'))).body.getReader()
    await new Promise(setImmediate)
    expect(steps).toEqual([])
    await reader.read()
    await reader.cancel()
    await expect((await answering(source(1))).text()).rejects.toThrow('returned a stream with 1 in it')
    await vi.waitFor(() => expect(steps).toEqual(['started', 'stopped', 'started', 'stopped']))
    const unread = Readable.from(['a'])
    await (await answering(unread)).body.cancel()
    expect(unread.destroyed).toBe(true)
  })
})

describe('nodeHandler', () => {
  class Reply extends EventEmitter {
    headers = {}
    chunks = []
    isFull = false
    setHeader(name, value) {
      this.headers[name] = value
    }
    write(chunk) {
      this.headersSent = true
      this.chunks.push(`${Buffer.from(chunk)}`)
      return !this.isFull
    }
    end(text = '') {
      this.body = this.chunks.join('') + text
    }
    destroy() {
      this.destroyed = true
    }
  }

  async function replyTo(request, generic = route, reply = new Reply(), next = undefined) {
    await nodeHandler(generic, { limits })(request, reply, next)
    return reply
  }

  const parsed = (body, headers) => ({ method: 'POST', url: '/', readable: false, body, headers })
  const arriving = () =>
    Object.assign(new PassThrough(), { method: 'POST', url: '/', headers: { 'content-type': FORM } })
  const returning = (result) => checked([], () => result)

  test('takes what middleware has made of a body', async () => {
    const deep = (levels, wrap) => times(levels, () => 0).reduce(wrap, '1')
    const wide = { a: 1, b: 1, c: 1, d: 1 }
    const cases = [
      [
        JSON_TYPE,
        [
          { x: [1, 2, 3, 4] },
          { x: wide },
          { x: [[1]] },
          { x: [[[1]]] },
          { x: [1 / 0] },
          { n: ['1'] },
          [],
          '',
          '{"x":1}',
        ],
      ],
      [
        FORM,
        [
          { n: ['1', '2'] },
          { n: { 1: '2', 0: '1' } },
          { x: wide },
          { x: deep(4, (inner) => [inner]) },
          { x: deep(4, (a) => ({ a })) },
        ],
      ],
      [
        FORM,
        [{}, { ' { "x":1}': '' }, { '{"x":"a': 'b"}' }, { '{"x":1}': 'a' }, { '{"x":1}': '', b: '' }, { 'a{"': '' }],
      ],
      [MULTIPART, [{ n: { 0: '1' } }]],
      ['text/html', ['x=1']],
    ]
    const entries = []
    const note = async (label, request) => {
      const outcome = await attemptAwaited(async () => {
        const { statusCode, body, headers } = await replyTo(request, route, new Reply(), (error) =>
          Promise.reject(error),
        )
        return [statusCode, JSON.parse(body).detail ?? JSON.parse(body), headers.connection].filter(Boolean)
      })
      entries.push([label, outcome])
    }
    for (const [type, bodies] of cases)
      for (const body of bodies) await note(`${type} ${printed(body)}`, parsed(body, { 'content-type': type }))
    await note('inflated bytes', parsed(bytes('{"x":1}'), { 'content-encoding': 'gzip' }))
    await note('too long', parsed({}, { 'content-length': '301' }))
    await note('read, and empty', parsed(undefined, {}))
    await note('read, and chunked', parsed(undefined, { 'transfer-encoding': 'chunked' }))
    await note('partly read', { ...parsed({ x: 1 }, {}), readable: true, readableDidRead: true })
    for (const method of ['GET', 'HEAD', undefined])
      await note(`${method} with a body`, { ...parsed({ x: 1 }, {}), method })
    await expectTranscript('parsed-bodies', entries)
  })

  test('a body that is cut short is a 400, and one that fails is the server’s error', async () => {
    const [cut, broken, gone] = [arriving(), arriving(), arriving()]
    const [next, left] = [vi.fn(), new Reply()]
    const replies = [replyTo(cut), replyTo(broken, route, new Reply(), next), replyTo(gone, route, left)]
    cut.destroy()
    broken.destroy(new Error('reset'))
    left.destroy()
    gone.destroy(new Error('reset'))
    const [{ body }] = await Promise.all(replies)
    expect([JSON.parse(body).detail, next.mock.calls, left.statusCode, left.headers]).toEqual([
      'The body was cut short.',
      [[new Error('reset')]],
      499,
      {},
    ])
  })

  test.each(['drain', 'close'])('a full socket is waited for until %s', async (event) => {
    const reply = Object.assign(new Reply(), { isFull: true })
    const done = replyTo({}, returning(Readable.from(['a', 'b'])), reply)
    await vi.waitFor(() => expect(reply.listenerCount('drain')).toBe(1))
    expect(reply.chunks).toEqual(['a'])
    reply.isFull = false
    reply.emit(event)
    await done
    expect([reply.body, reply.listenerCount('drain'), reply.listenerCount('close')]).toEqual([
      event === 'drain' ? 'ab' : 'a',
      0,
      1,
    ])
  })

  test('a response keeps its headers, and may have no body to send', async () => {
    const made = (body) => returning(new Response(body, { headers: { etag: 'x', 'content-type': 'a/b' } }))
    for (const reply of [await replyTo({ method: 'HEAD' }, made('text')), await replyTo({}, made(null))])
      expect([reply.headers, reply.body]).toEqual([{ etag: 'x', 'content-type': 'a/b' }, ''])
  })

  test('a failure after the first bytes ends the connection, and a thrown word reaches next as an error', async () => {
    vi.spyOn(console, 'error').mockReturnValue()
    const reply = await replyTo({}, returning(Readable.from(['a', 1])))
    expect([reply.destroyed, reply.body]).toEqual([true, undefined])
    const next = vi.fn()
    await replyTo(
      {},
      checked([], () => Promise.reject('route')),
      new Reply(),
      next,
    )
    expect(next.mock.calls[0][0]).toMatchObject({ message: 'checked threw "route".', cause: 'route' })
  })
})
