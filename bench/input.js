// How reading text grows with its length, and how long an audit takes.
import assert from 'node:assert/strict'
import { checked, dispatch, t } from 'polydispatch'
import { handler } from 'polydispatch/http'
import { audit } from 'polydispatch/testing'
import { casting, parseLiteral } from 'polydispatch/text'
import { race, range } from './support.js'

const repeated = (item, size, separator = ',') =>
  Array(Math.floor(size / (item.length + 1)) - 2)
    .fill(item)
    .join(separator)

const numbers = checked([t.array(t.integer).named('n')], (list) => list)
const records = checked([t.array({ id: t.integer, at: Date }).named('n')], (list) => list)
const posting = (generic, type) => (body) =>
  handler(generic)(new Request('http://localhost/', { method: 'POST', body, headers: { 'content-type': type } })).then(
    (response) => {
      assert.equal(response.status, 200)
      return response.text()
    },
  )

const readers = {
  'parseLiteral, nested data': [parseLiteral, (size) => `[${repeated("{'a': (1.5, None), 'b': 'x\\n'}", size)}]`],
  'casting, a comma list': [casting(numbers), (size) => repeated('12345', size)],
  'handler, a JSON body with dates': [
    posting(records, 'application/json'),
    (size) => `{"n":[${repeated('{"id":1,"at":"2024-03-04"}', size)}]}`,
  ],
  'handler, a repeated form key': [
    posting(numbers, 'application/x-www-form-urlencoded'),
    (size) => repeated('n=%312345', size, '&'),
  ],
}

async function heapFor(read, text) {
  const samples = []
  for (const _ of range(3)) {
    globalThis.gc()
    const before = process.memoryUsage().heapUsed
    await read(text)
    samples.push(process.memoryUsage().heapUsed - before)
  }
  return Math.min(...samples)
}

/** The cost of 1 MB as a multiple of that of 100 kB. Memory is all that is allocated, kept or not. */
export async function measureText() {
  const rows = []
  for (const [name, [read, textOf]] of Object.entries(readers)) {
    const texts = [1e5, 1e6].map(textOf)
    const [small, large] = await race(
      texts.map((text) => async () => read(text)),
      3,
    )
    rows.push({
      name,
      milliseconds: large / 1e6,
      time: large / small,
      memory: (await heapFor(read, texts[1])) / (await heapFor(read, texts[0])),
    })
  }
  return rows
}

const tables = {
  'tagged shapes': (n) => [{ kind: `k${n}`, size: t.number.min(0), note: t.string.optional() }],
  'nested ranges': (n) => [t.integer.min(-100 * n).max(100 * n)],
  'a grid of crossing ranges': (n) => [
    t.integer.min((n % 20) * 100).max((n % 20) * 100 + 100),
    t.number.min(Math.floor(n / 20)).max(Math.floor(n / 20) + 1),
  ],
}

export const measureAudit = () =>
  Object.entries(tables).map(([name, signatureOf]) => {
    const generic = range(200).reduce((so, n) => so.register(signatureOf(n), () => n), dispatch())
    const start = performance.now()
    const { findings } = audit(generic, { seed: 1 })
    return { name, findings: findings.length, seconds: (performance.now() - start) / 1000 }
  })
