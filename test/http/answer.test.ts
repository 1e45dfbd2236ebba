// What `handler` and `nodeHandler` send back, and when they do not call at all.
import { once } from 'node:events'
import { createServer, request as send } from 'node:http'
import { Readable } from 'node:stream'
import express from 'express'
import { checked, ReturnValueError, t } from 'polydispatch'
import { handler, nodeHandler } from 'polydispatch/http'
import { afterAll, describe, expect, test, vi } from 'vitest'
import { rejectionOf } from '../support/helpers.js'

const request = (init) => new Request('http://localhost/', init)
const answering = (result, init) => handler(checked([], () => result))(request(init))
const bytes = new TextEncoder().encode('ab')

describe('handler', () => {
  test.each([
    ['a blob', new Blob(['ab'], { type: 'text/csv' }), 'text/csv'],
    ['bytes', bytes],
    ['part of a buffer', Buffer.from('xaby').subarray(1, 3)],
    ['an array buffer', bytes.buffer],
    ['a web stream', new Blob(['ab']).stream()],
    ['a Node stream', Readable.from(['a', Buffer.from('b')])],
  ])('sends %s as the body', async (_, result, type = 'application/octet-stream') => {
    const response = await answering(result)
    expect([await response.text(), response.headers.get('content-type')]).toEqual(['ab', type])
  })

  test.each([
    [new Map([[{}, 1]]), 'a map with object keys'],
    [
      new Map([
        [1, 1],
        ['1', 2],
      ]),
      'two keys',
    ],
    [{ file: new Blob([]) }, 'Blob'],
    [[Promise.resolve()], 'Promise'],
    [() => {}, 'a function'],
  ])('throws for %o, which JSON would lose', async (result, received) => {
    const error = await rejectionOf(answering(result))
    expect([error instanceof ReturnValueError, error.message]).toEqual([true, expect.stringContaining(received)])
  })

  test.each([
    [{ mean: Number.NaN, most: [1 / 0], at: new Date(Number.NaN) }, '{"mean":null,"most":[null],"at":null}'],
    [{ async *[Symbol.asyncIterator]() {}, toJSON: () => [1] }, '[1]'],
    [new Map([[new URL('http://a.test'), 1]]), '{"http://a.test/":1}'],
  ])('writes %o as JSON.stringify does', async (result, text) => {
    expect(await (await answering(result)).text()).toBe(text)
  })

  test('writes all that JSON can hold', async () => {
    const result = {
      at: new Date(0),
      in: new Uint8Array([1]),
      url: new URL('https://example.com'),
      keys: new Map([['__proto__', 1n]]),
      none: undefined,
    }
    expect(await (await answering(result)).text()).toBe(
      '{"at":"1970-01-01T00:00:00.000Z","in":[1],"url":"https://example.com/","keys":{"__proto__":"1"}}',
    )
  })

  test('does not call for OPTIONS or a client that has gone, and sends no body for HEAD', async () => {
    const implementation = vi.fn(() => 'result')
    const handle = handler(checked([], implementation))
    const leaving = new AbortController()
    const body = new ReadableStream({ pull: (controller) => controller.close(leaving.abort()) }, { highWaterMark: 0 })
    const requests = [
      { method: 'OPTIONS' },
      { signal: AbortSignal.abort() },
      { method: 'POST', body, duplex: 'half', signal: leaving.signal },
    ]
    expect(await Promise.all(requests.map(async (init) => (await handle(request(init))).status))).toEqual([
      204, 499, 499,
    ])
    expect(implementation).not.toHaveBeenCalled()
    const cancel = vi.fn()
    for (const result of ['text', new ReadableStream({ cancel })]) {
      const { status, body, headers } = await answering(result, { method: 'HEAD' })
      expect([status, body, headers.has('content-type')]).toEqual([200, null, true])
    }
    await vi.waitFor(() => expect(cancel).toHaveBeenCalled())
  })

  test('says that a body was already read', async () => {
    const [used, locked] = [0, 1].map(() => request({ method: 'POST', body: '{}' }))
    await used.text()
    locked.body.getReader()
    for (const each of [used, locked]) await expect(handler(checked([], String))(each)).rejects.toThrow('already read')
  })

  test('cancels a body that is too long', async () => {
    const cancel = vi.fn()
    const body = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(1 << 16)), cancel })
    expect((await answering(0, { method: 'POST', body, duplex: 'half' })).status).toBe(413)
    expect(cancel).toHaveBeenCalled()
  })
})

const order = checked(
  [
    t.integer.named('id'),
    t.array({ qty: t.integer }).named('lines').default([]),
    t.union(t.string, t.integer).named('pin').optional(),
  ],
  (...args) => args,
)
const failing = checked([], () => JSON.parse('{'))
const endless = new Readable({
  read() {
    this.push('a'.repeat(1 << 16))
  },
})

const app = express()
app.all('/plain/:id', nodeHandler(order))
app.all('/parsed/:id', express.json(), express.urlencoded({ extended: true }), nodeHandler(order))
app.all('/flat/:id', express.urlencoded({ extended: false }), express.text(), nodeHandler(order))
app.all('/raw/:id', express.raw({ type: () => true }), nodeHandler(order))
app.all('/drained/:id', (incoming, _response, next) => incoming.resume().on('end', next), nodeHandler(order))
app.get('/failing', nodeHandler(failing))
app.get('/endless', nodeHandler(checked([], () => endless)))
app.get(
  '/cookies',
  nodeHandler(
    checked(
      [],
      () =>
        new Response('made', {
          status: 201,
          headers: [
            ['set-cookie', 'a=1'],
            ['set-cookie', 'b=2'],
          ],
        }),
    ),
  ),
)
app.use((error, _request, response, _next) => response.status(500).send(error.message))

const servers = [app, nodeHandler(order, { limits: { bytes: 100 } }), nodeHandler(failing)].map((listener) =>
  createServer(listener).listen(0, '127.0.0.1'),
)
await Promise.all(servers.map((server) => once(server, 'listening')))
const [inExpress, bare, bareFailing] = servers.map((server) => `http://127.0.0.1:${server.address().port}`)
afterAll(() => {
  for (const server of servers) server.close().closeAllConnections()
})

const FORM = 'application/x-www-form-urlencoded'
const post = (url, body, type) => fetch(url, { method: 'POST', body, headers: { 'content-type': type } })

describe('nodeHandler, over a real socket', () => {
  test.each(['plain', 'parsed', 'flat', 'raw'])(
    'reads the same whatever Express has done to the body: %s',
    async (route) => {
      const answerTo = async (body, type) => (await post(`${inExpress}/${route}/7?id=8`, body, type)).json()
      expect(await answerTo('lines[0][qty]=2&pin=0042', FORM)).toEqual([7, [{ qty: 2 }], 42])
      for (const type of ['application/json', 'text/plain', FORM])
        expect(await answerTo('{"id":9,"pin":"0042"}', type)).toEqual([7, [], '0042'])
      for (const body of ['{"lines":[{"qty":"2"}]}', '{"pin":1e999}', '[1]'])
        expect((await answerTo(body, 'application/json')).status).toBe(400)
    },
  )

  test('hands errors to next', async () => {
    expect(await (await fetch(`${inExpress}/failing`)).text()).toContain('JSON')
    expect(await (await post(`${inExpress}/drained/1`, 'pin=1', FORM)).text()).toContain('already read')
  })

  test('sends a Response whole, and stops a stream that nobody reads', async () => {
    const response = await fetch(`${inExpress}/cookies`)
    expect([response.status, response.headers.getSetCookie(), await response.text()]).toEqual([
      201,
      ['a=1', 'b=2'],
      'made',
    ])
    const outgoing = send(`${inExpress}/endless`).end()
    const [incoming] = await once(outgoing, 'response')
    await once(incoming, 'data')
    outgoing.destroy()
    await vi.waitFor(() => expect(endless.destroyed).toBe(true))
  })

  test('serves node:http alone', async () => {
    expect(await (await post(`${bare}/?id=1`, 'pin=a', FORM)).json()).toEqual([1, [], 'a'])
    const statuses = [
      fetch(bare),
      fetch(bare, { method: 'OPTIONS' }),
      post(bare, 'a'.repeat(101), FORM),
      post(bare, 'a', 'image/png'),
    ]
    expect((await Promise.all(statuses)).map(({ status }) => status)).toEqual([400, 204, 413, 415])
    const outgoing = send(bare, { method: 'POST' })
    outgoing.write('a'.repeat(101))
    expect((await once(outgoing, 'response'))[0].statusCode).toBe(413)
    outgoing.destroy()
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    expect((await fetch(bareFailing)).status).toBe(500)
    expect(logged).toHaveBeenCalledWith(expect.any(SyntaxError))
    logged.mockRestore()
  })
})
