// Tagged zod objects as methods, beside zod's own discriminated union.
import assert from 'node:assert/strict'
import { dispatch } from 'polydispatch'
import { fromSchema } from 'polydispatch/schema'
import { z } from 'zod'
import { loopOver, mixed, race, random, range } from './support.js'

export async function measureSchemas() {
  const rows = []
  for (const count of [20, 200]) {
    const schemas = range(count).map((n) => z.object({ type: z.literal(`kind${n}`), id: z.int(), name: z.string() }))
    const inputs = mixed(() => [JSON.parse(`{ "type": "kind${random(count)}", "id": 1, "name": "tea" }`)], 8192)
    const union = z.discriminatedUnion('type', schemas)
    const generic = schemas.reduce((so, schema) => so.register([fromSchema(schema)], ({ id }) => id), dispatch())
    const loops = [generic, (value) => union.parse(value).id].map((run) => loopOver(run, inputs))
    for (const _ of range(200)) assert.equal(loops[0](), loops[1]())
    const [ours, theirs] = await race(loops)
    rows.push({ count: `${count}`, nanoseconds: ours / inputs.length, ratio: ours / theirs })
  }
  return rows
}
