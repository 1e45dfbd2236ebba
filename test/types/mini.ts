import { dispatch, t as full } from 'polydispatch'
import * as t from 'polydispatch/mini'
import { argumentsFor, audit } from 'polydispatch/testing'
import { z } from 'zod'
import { is } from './support.js'

type Shape = { kind: 'circle'; r: number } | { kind: 'square'; side: number }

const circles = t.dispatch<(shape: Shape) => number>('area').register([{ kind: 'circle' }], ({ r }) => r)
// @ts-expect-error no method takes squares
circles.exhaustive()
export const area: t.Generic<(shape: Shape) => number> = circles
  .register([{ kind: 'square' }], ({ side }) => side)
  .exhaustive()
export const annotated: t.Generic<(shape: Shape) => number> = t.dispatch('area')
// @ts-expect-error a guard takes no call for sure
circles.register([{ kind: 'square' }], () => 1, { when: ({ side }) => side > 0 }).exhaustive()
// @ts-expect-error a refinement takes none either
circles.register([{ side: t.min(t.number, 0) }], () => 1).exhaustive()
t.dispatch<(shape: Shape, depth: number) => number>('deep', { extra: 'pass' }).register([t.any], (_, depth) => depth)

const page = t.dispatch('page').register([t.withDefault(t.min(t.integer, 1), 1)], (n) => n)
is<number>()(page())
// @ts-expect-error no method takes text
page('1')
t.dispatch('all', { ties: 'first' })
  .register([t.array(t.union(t.string, Date))], (items) => is<(string | Date)[]>()(items))
  .register([t.tuple(['add', t.number])], ([, n]) => is<number>()(n))
  .register([t.schema(z.string().transform(Number))], (n) => is<number>()(n))
  .register([t.transform(t.matching(/a/), (text) => text.length)], (n) => is<number>()(n))
  .register([{ name: t.optional(t.nonEmpty(t.string)) }], ({ name }) => is<string | undefined>()(name))
  .register([t.where(t.number, (n): n is 1 => n === 1), full.string], (n) => is<1>()(n), { priority: 1 })
dispatch().register([t.min(t.integer, 1)], (n) => is<number>()(n))

// @ts-expect-error use t.matching
page.register([/a/], () => 1)
// @ts-expect-error use t.when
page.register([{ id: Number.isInteger }], () => 1)
// @ts-expect-error use t.tuple
t.array([t.number])
// @ts-expect-error use t.schema
t.union(z.string(), null)
// @ts-expect-error it has no such option
page.register([t.string], () => 1, { replace: true })

const format = t.singledispatch((value: unknown, digits = 2) => `${value}${digits}`)
format.register(Number, (value, digits) => value.toFixed(digits))
audit(area)
argumentsFor(page).map((args) => page(...args))
