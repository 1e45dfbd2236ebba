// The other ways of calling: by name, with options, through members, and with text.
import { checked, dispatch, t } from 'polydispatch'
import { casting } from 'polydispatch/text'
import { z } from 'zod'
import { fail, mixed, pick, random, range } from '../support.js'

const withoutUndefined = (record) =>
  Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined))

/** Made as a literal or a parser would make it, so that it has the layout of such objects. */
const record = (fields) => JSON.parse(JSON.stringify(withoutUndefined(fields)))

const searches = mixed(() => [
  record({ id: 1 + random(999), kind: pick(['photo', 'video', 'all', undefined]), limit: pick([5, 50, undefined]) }),
])

const searchFields = {
  id: t.integer.min(1),
  kind: t.oneOf('photo', 'video', 'all').default('photo'),
  limit: t.integer.min(1).max(100).default(20),
}

const zodSearch = {
  id: z.int().min(1),
  kind: z.enum(['photo', 'video', 'all']).default('photo'),
  limit: z.int().min(1).max(100).default(20),
}

export const byName = {
  name: 'byName, with choices and defaults',
  inputs: searches,
  hand: () => (values) => {
    if (typeof values !== 'object' || values === null) fail()
    for (const key in values) if (key !== 'id' && key !== 'kind' && key !== 'limit') fail()
    const { id, kind = 'photo', limit = 20 } = values
    if (!Number.isInteger(id) || id < 1) fail()
    if (kind !== 'photo' && kind !== 'video' && kind !== 'all') fail()
    if (!Number.isInteger(limit) || limit < 1 || limit > 100) fail()
    return id + kind.length + limit
  },
  polydispatch() {
    const search = checked(
      Object.entries(searchFields).map(([name, pattern]) => pattern.named(name)),
      (id, kind, limit) => id + kind.length + limit,
    )
    return (values) => search.byName(values)
  },
  zod() {
    const schema = z.compile(z.strictObject(zodSearch))
    return (values) => {
      const { id, kind, limit } = schema.parse(values)
      return id + kind.length + limit
    }
  },
}

export const optionsObject = {
  name: 'an options object with defaults',
  allocates: true,
  inputs: searches,
  hand() {
    const search = ({ id, kind, limit }) => id + kind.length + limit
    return (options) => {
      if (typeof options !== 'object' || options === null) fail()
      const { id, kind = 'photo', limit = 20 } = options
      if (!Number.isInteger(id) || id < 1) fail()
      if (kind !== 'photo' && kind !== 'video' && kind !== 'all') fail()
      if (!Number.isInteger(limit) || limit < 1 || limit > 100) fail()
      return search({ id, kind, limit })
    }
  },
  polydispatch: () => checked([searchFields], ({ id, kind, limit }) => id + kind.length + limit),
  zod() {
    const schema = z.compile(z.object(zodSearch))
    return (options) => {
      const { id, kind, limit } = schema.parse(options)
      return id + kind.length + limit
    }
  },
}

const scalars = mixed(() => [pick([0, 1, 7, 0.5, -2.5, '', 'text', true])])

const describing = () =>
  dispatch('describe')
    .register([t.any], () => 1)
    .register([t.number], () => 2)
    .register([t.integer], () => 3)
    .register([t.string], () => 4)

/** The array must outlive the call, or the engine would not build the hand-written one at all. */
const kept = [[]]

function keep(results) {
  kept[0] = results
  return results.length + results[0]
}

export const all = {
  name: 'all',
  allocates: true,
  inputs: scalars,
  hand: () => (value) =>
    keep(
      typeof value === 'string'
        ? [4, 1]
        : typeof value !== 'number'
          ? [1]
          : Number.isInteger(value)
            ? [3, 2, 1]
            : [2, 1],
    ),
  polydispatch() {
    const describe = describing()
    return (value) => keep(describe.all(value))
  },
}

export const resolve = {
  name: 'resolve',
  inputs: scalars,
  hand() {
    const [any, number, integer, string] = describing().methods
    return (value) =>
      (typeof value === 'string'
        ? string
        : typeof value !== 'number'
          ? any
          : Number.isInteger(value)
            ? integer
            : number
      ).signature.length
  },
  polydispatch() {
    const describe = describing()
    return (value) => describe.resolve(value).signature.length
  },
}

class Counter {
  step = 2
}

export const wrapWithThis = {
  name: 'a wrap called with a this',
  allocates: true,
  inputs: mixed(() => [pick([1, 20, 'a', 'abc'])]),
  hand() {
    class ByHand extends Counter {
      inner(value) {
        return typeof value === 'number' ? value + this.step : typeof value === 'string' ? value.length : fail()
      }
      count(value) {
        return typeof value === 'number' ? this.inner(value) * this.step : this.inner(value)
      }
    }
    const counter = new ByHand()
    return (value) => counter.count(value)
  },
  polydispatch() {
    class Dispatching extends Counter {}
    Dispatching.prototype.count = dispatch('count')
      .register([t.number], function (n) {
        return n + this.step
      })
      .register([t.string], (text) => text.length)
      .wrap([t.number], function ({ next }, n) {
        return next(n) * this.step
      })
    const counter = new Dispatching()
    return (value) => counter.count(value)
  },
}

export const textByName = {
  name: 'casting.byName, an integer and a boolean',
  inputs: mixed(() => [record({ page: `${random(5000)}`, draft: pick(['true', 'false']) })]),
  hand: () => (values) => {
    for (const key in values) if (key !== 'page' && key !== 'draft') fail()
    const page = values.page.trim() ? Number(values.page) : fail()
    if (!Number.isInteger(page)) fail()
    return page + (values.draft === 'true' ? true : values.draft === 'false' ? false : fail())
  },
  polydispatch() {
    const list = casting(checked([t.integer.named('page'), t.boolean.named('draft')], (page, draft) => page + draft))
    return (values) => list.byName(values)
  },
  zod() {
    const schema = z.compile(z.object({ page: z.coerce.number().int(), draft: z.stringbool() }))
    return (values) => {
      const { page, draft } = schema.parse(values)
      return page + draft
    }
  },
}

const lineOf = () => ({ id: random(1000), name: pick(['kettle', 'tea towel']), price: random(1000) / 4 })

export const jsonText = {
  name: 'JSON text into an array of shapes',
  allocates: true,
  inputs: mixed(() => [JSON.stringify(range(1 + random(30)).map(lineOf))], 1024),
  hand: () => (text) => {
    const lines = JSON.parse(text)
    if (!Array.isArray(lines)) fail()
    for (const line of lines) {
      if (!Number.isInteger(line?.id) || typeof line.name !== 'string' || typeof line.price !== 'number') fail()
    }
    return lines.length
  },
  polydispatch: () =>
    casting(checked([t.array({ id: t.integer, name: t.string, price: t.number })], (lines) => lines.length)),
  zod() {
    const schema = z.compile(z.array(z.object({ id: z.int(), name: z.string(), price: z.number() })))
    return (text) => schema.parse(JSON.parse(text)).length
  },
}

const catching = (run) => (event) => {
  try {
    return run(event)
  } catch {
    return 1
  }
}

export const miss = {
  name: 'a miss among 50 methods, against a bare throw',
  allocates: true,
  isExtra: true,
  inputs: mixed(() => [{ type: pick(['opened', 'closed', 'resized', 'event']), size: 1 }], 256),
  hand: () => catching(fail),
  polydispatch: () =>
    catching(
      range(50).reduce((generic, n) => generic.register([{ type: `kind${n}`, size: t.number }], () => n), dispatch()),
    ),
}
