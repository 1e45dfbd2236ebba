import { plugin, t } from 'polydispatch'
import { type Hook, hook } from 'polydispatch/hooks'
import { audit } from 'polydispatch/testing'
import { type Circle, is, type Shape, some } from './support.js'

type Measure = (shape: Shape, unit: string) => number
const shape = some<Shape>()

is<number[]>()(hook<Measure>('all')(shape, 'm'))
is<void>()(hook<Measure>('none', { combine: 'none', errors: 'collect' })(shape, 'm'))
is<number | undefined>()(hook<Measure>('first', { combine: 'first' })(shape, 'm'))
is<Promise<number[]>>()(hook<Measure>('all', { async: 'parallel' })(shape, 'm'))
is<Promise<void>>()(hook<Measure>('none', { combine: 'none', async: 'series' })(shape, 'm'))
is<unknown[]>()(hook('untyped')(1, 2))
// @ts-expect-error a first answer cannot be found in parallel
hook<Measure>('first', { combine: 'first', async: 'parallel' })
// @ts-expect-error calls follow the contract
hook<Measure>('all')(shape)

export const load: Hook<(id: string) => string | undefined, 'first', true> = hook('load', {
  combine: 'first',
  async: 'series',
})
export const transform = hook<(code: string, id: string) => string>('transform', { combine: 'pipe' })
is<Promise<string | undefined>>()(load('a'))
is<string>()(transform('', 'a'))

export const measure = hook<Measure>('measure')
  .register([{ kind: 'circle' }], (circle, unit) => {
    is<[Circle, string]>()([circle, unit] as [typeof circle, typeof unit])
    return circle.r
  })
  .register([], (_shape, unit) => unit.length, { before: 'other', after: ['one', 'two'], priority: 1 })
  .wrap([], ({ next }, ...args) => next(...args).map(Math.round))
// @ts-expect-error a typo
measure.register([{ kind: 'cirle' }], () => 0)
// @ts-expect-error a promise, in a synchronous hook
transform.register([], async (code) => code)

plugin(
  'json',
  (on) => {
    on(load)
      .register([/json$/], async (id) => id)
      .register([t.string], () => {})
      .wrap([], ({ recur }, id) => recur(id))
    on(transform).register([t.any, (id) => id.endsWith('.json')], (code) => code.trim())
    // @ts-expect-error the wrong result
    on(load).register([], async () => 1)
  },
  { replace: true },
)
is<boolean>()(audit(measure.extend().freeze()).ok)
