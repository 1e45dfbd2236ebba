import { request as send } from 'node:http'
import { serve } from '@hono/node-server'
import { Hono } from 'hono'
import { checked, dispatch, NoMatchError, t } from 'polydispatch'
import { handler } from 'polydispatch/http'
import { afterAll, describe, expect, test } from 'vitest'
import { times } from '../support/helpers.js'

const route = checked(
  [
    t.integer.named('a'),
    t.boolean.named('b'),
    t.string
      .transform((text) => text.toUpperCase())
      .named('c')
      .default('none'),
  ],
  async (a, b, c) => ({ a, b, c }),
)
const echo = (pattern, change = (value) => value) => handler(checked([t.of(pattern).named('x')], change))

const app = new Hono()
app.all('/', (context) => handler(route)(context.req.raw))
app.all('/nested', (context) => echo(t.any, () => route('a'))(context.req.raw))
app.onError((error, context) => context.text(error.name, 500))

const { server, origin } = await new Promise((resolve) => {
  const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 }, ({ port }) =>
    resolve({ server, origin: `http://127.0.0.1:${port}` }),
  )
})
afterAll(() => {
  server.close()
  server.closeAllConnections()
})

const JSON_TYPE = 'application/json'
const FORM = 'application/x-www-form-urlencoded'
const post = (body, type, query = '') =>
  fetch(`${origin}/${query}`, { method: 'POST', body, headers: type ? { 'content-type': type } : {} })
const formOf = (fields) => Object.entries(fields).reduce((form, entry) => form.append(...entry) ?? form, new FormData())
const json = '{"a": 1, "b": false,\r\n "c": "é"}\r\n'

describe('in Hono, over a real socket', () => {
  test('reads the query, fills defaults and ignores unknown keys', async () => {
    const response = await fetch(`${origin}/?a=007&b=false&utm=x&__proto__=1&flag`)
    expect(response.headers.get('content-type')).toBe(JSON_TYPE)
    expect(await response.json()).toEqual({ a: 7, b: false, c: 'NONE' })
  })

  test('names every bad parameter in a 400', async () => {
    const response = await fetch(`${origin}/?a=12px&c=1&c=2`)
    expect([response.status, response.headers.get('content-type')]).toEqual([400, 'application/problem+json'])
    const { errors, status } = await response.json()
    expect(status).toBe(400)
    expect(errors.sort((x, y) => x.name.localeCompare(y.name))).toEqual([
      { name: 'a', reason: 'type', detail: 'expected integer, got "12px".' },
      { name: 'b', reason: 'missing', detail: 'missing, expected boolean.' },
      { name: 'c', reason: 'type', detail: 'expected one value, got several. Its key is repeated.' },
    ])
  })

  test.each([
    ['JSON', json, JSON_TYPE],
    ['JSON with a byte-order mark', `\ufeff${json}`, 'application/vnd.api+json; charset=UTF-8'],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${json}`, 'utf16le'), JSON_TYPE],
    ['big-endian UTF-16 with a mark', Buffer.from(`\ufeff${json}`, 'utf16le').swap16(), JSON_TYPE],
    ['declared Latin-1', Buffer.from(json, 'latin1'), `${JSON_TYPE}; charset="ISO-8859-1"`],
    ['JSON as plain text', json, 'text/plain'],
    ['JSON under the form type', json, FORM],
    ['a form', '\ufeffa=1&b=no&c=%C3%A9\r\n', FORM],
    ['a Latin-1 form', 'a=1&b=no&c=%E9', `${FORM}; charset=latin1`],
    ['a multipart form', formOf({ a: '1', b: 'off', c: 'é' }), undefined],
    ['a query and a body', '{"b": "false", "c": "é"}', JSON_TYPE, '?a=1'],
  ])('reads %s', async (_, body, type, query) => {
    expect(await (await post(body, type, query)).json()).toEqual({ a: 1, b: false, c: 'É' })
  })

  test.each([
    ['not valid utf-8', Buffer.from(json, 'latin1'), JSON_TYPE],
    ['not valid utf-8', 'a=1&b=1&c=%E9', FORM],
    ['UTF-16', Buffer.from('{"a": 1}', 'utf16le'), JSON_TYPE],
    ['charset', json, `${JSON_TYPE}; charset=klingon`],
    ['not valid JSON', '{"a": ', JSON_TYPE],
    ['not valid JSON', "{'a': 1}", JSON_TYPE],
    ['JSON object', '[1]', JSON_TYPE],
    ['multipart', 'x', 'multipart/form-data; boundary=b'],
    ['9007199254740993', '{"a": 9007199254740993, "b": true}', JSON_TYPE],
  ])('refuses a body with the cause: %s', async (cause, body, type) => {
    const response = await post(body, type)
    expect([response.status, (await response.json()).detail]).toEqual([400, expect.stringContaining(cause)])
  })

  test.each([`{"a": ${'['.repeat(300)}`, `{${times(1001, (key) => `"${key}": 0`)}}`])(
    'answers 413 past a limit (%#)',
    async (body) => {
      expect((await post(body, JSON_TYPE)).status).toBe(413)
    },
  )

  test.each([{ 'content-length': 2 ** 30 }, {}])('answers 413 to a body that has not ended (%j)', async (headers) => {
    const outgoing = send(origin, { method: 'POST', headers: { 'content-type': JSON_TYPE, ...headers } })
    outgoing.write(' '.repeat(headers['content-length'] ? 1 : 2 ** 20 + 1))
    const response = await new Promise((resolve, reject) => outgoing.on('response', resolve).on('error', reject))
    outgoing.destroy()
    expect(response.statusCode).toBe(413)
  })

  test('leaves an error inside the implementation to the framework', async () => {
    const response = await fetch(`${origin}/nested?x=1`)
    expect([response.status, await response.text()]).toEqual([500, 'NoMatchError'])
  })
})

const get = (query) => new Request(`http://localhost/?${query}`)

test('answers with the Response that was returned, or with JSON for anything else', async () => {
  const response = new Response('made', { status: 201 })
  expect(await echo(t.any, () => response)(get('x='))).toBe(response)
  const results = [undefined, { n: 2n ** 64n, set: new Set([1]), map: new Map([['a', 1]]) }]
  const bodies = await Promise.all(results.map(async (result) => (await echo(t.any, () => result)(get('x='))).text()))
  expect(bodies).toEqual(['null', '{"n":"18446744073709551616","set":[1],"map":{"a":1}}'])
})

test('gives a nested field’s whole path, and the euro sign of windows-1252', async () => {
  expect((await (await echo({ a: { b: t.number } })(get('x={"a":{}}'))).json()).errors[0].name).toBe('x.a.b')
  const headers = { 'content-type': `${FORM}; charset=windows-1252` }
  expect(
    await (
      await echo(t.string)(new Request('http://localhost/', { method: 'POST', body: 'x=%80+%2B', headers }))
    ).json(),
  ).toBe('€ +')
})

test('never blames the client for a tie, or for an error in a predicate', async () => {
  const tied = dispatch()
    .register([t.integer.min(0).named('x')], () => 0)
    .register([t.integer.max(0).named('x')], () => 0)
  await expect(handler(tied)(get('x=0'))).rejects.toMatchObject({ code: 'AMBIGUOUS_MATCH' })
  await expect(echo(() => route())(get('x=0'))).rejects.toThrow(NoMatchError)
})

test.each([
  ['content encoding', { 'content-type': JSON_TYPE, 'content-encoding': 'gzip' }, '{}'],
  [
    'not valid UTF-8',
    { 'content-type': 'multipart/form-data; boundary=b' },
    '--b\r\nContent-Disposition: form-data; name="x"\r\n\r\n\xe9\r\n--b--\r\n',
  ],
])('refuses a body with the cause: %s', async (cause, headers, text) => {
  const request = new Request('http://localhost/', { method: 'POST', headers, body: Buffer.from(text, 'latin1') })
  expect((await (await echo(t.any)(request)).json()).detail).toContain(cause)
})

test('counts the keys of a query', async () => {
  expect((await echo(t.any)(get(times(1001, (key) => `k${key}=1`).join('&')))).status).toBe(413)
})
