// `handler`, beside Hono with a zod validator.
import assert from 'node:assert/strict'
import { zValidator } from '@hono/zod-validator'
import { Hono } from 'hono'
import { checked, t } from 'polydispatch'
import { handler } from 'polydispatch/http'
import { z } from 'zod'
import { race, range } from './support.js'

const search = checked(
  [t.string.named('text'), t.integer.min(1).named('page').default(1), t.boolean.named('draft').default(false)],
  (text, page, draft) => ({ text, page, draft }),
)
const zodSearch = z.object({
  text: z.string(),
  page: z.coerce.number().int().min(1).default(1),
  draft: z.stringbool().default(false),
})

const order = checked(
  [t.array({ id: t.integer, name: t.string, count: t.integer.min(1) }).named('lines')],
  (lines) => lines.length,
)
const zodOrder = z.object({ lines: z.array(z.object({ id: z.int(), name: z.string(), count: z.int().min(1) })) })

const post = (type, body) => () =>
  new Request('http://localhost/', { method: 'POST', headers: { 'content-type': type }, body })
const ordering = (count) => [
  order,
  ['json', zodOrder, ({ lines }) => lines.length],
  post('application/json', JSON.stringify({ lines: range(count).map((id) => ({ id, name: 'tea towel', count: 2 })) })),
]

const QUERY = 'text=tea+towel&page=12&draft=true'

const requests = {
  'a query': [search, ['query', zodSearch], () => new Request(`http://localhost/?${QUERY}`)],
  'a form': [search, ['form', zodSearch], post('application/x-www-form-urlencoded', QUERY)],
  'JSON, 10 lines': ordering(10),
  'JSON, 1,000 lines': ordering(1000),
  'JSON, 10,000 lines': ordering(10_000),
}

/** From making the request to reading the answer. */
export async function measureHttp() {
  const rows = []
  for (const [name, [generic, [target, schema, respond = (values) => values], makeRequest]] of Object.entries(
    requests,
  )) {
    const app = new Hono().all('/', zValidator(target, z.compile(schema)), (context) =>
      context.json(respond(context.req.valid(target))),
    )
    const tasks = [handler(generic), app.fetch].map((handle) => async () => (await handle(makeRequest())).text())
    for (const _ of range(300)) assert.equal(await tasks[0](), await tasks[1]())
    const [ours, theirs] = await race(tasks, 9)
    rows.push({ name, microseconds: ours / 1000, ratio: ours / theirs })
  }
  return rows
}
