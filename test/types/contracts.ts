import { type Generic, plugin, t } from 'polydispatch'
import { area, format, speak } from './host.js'
import { area as inferred } from './results.js'
import { type Circle, Dog, is, type Shape, type Square, some } from './support.js'

declare function number(checked: unknown): number

is<number>()(area(some<Shape>()))
is<number[]>()(area.all(some<Shape>()))
export const hosted: Generic[] = [area, speak, format, inferred]
export const named: Generic<(shape: Shape, scale?: number) => number> = area.extend()

// The contract fills in what a pattern leaves unsaid.
area
  .register([{ kind: 'circle' }], (circle) => number(is<Circle>()(circle)))
  .register([{ kind: 'square' }, t.number.default(1)], (...args) => number(is<[Square, number]>()(args)), {
    when: ({ side }) => side > 0,
  })
  .wrap([t.any], ({ next, self }, shape) => next(shape) + self(shape))
  .wrap([t.rest(t.any)], ({ next }, ...args) => next(...args))
  .fallback((shape) => number(is<Shape>()(shape)))
speak.register([Dog], function (dog) {
  return dog.bark.repeat(this.volume)
})

// @ts-expect-error wrong result
area.register([{ kind: 'circle' }], () => 'big')
// @ts-expect-error wrong parameter type
area.register([t.string], () => 1)
// @ts-expect-error no such kind
area.register([{ kind: 'blob' }], () => 1)
// @ts-expect-error an unrelated class
speak.register([Date], () => '')
// @ts-expect-error too few parameters
area.register([], () => 1)
// @ts-expect-error too many parameters
area.register([t.any, t.any, t.any], () => 1)
// @ts-expect-error the implementation wants a square
area.register([{ kind: 'circle' }], (square: Square) => square.side)
// @ts-expect-error calls follow the contract
area('circle')

format
  .register(Number, (value, digits) => value.toFixed(digits))
  .wrap(Date, ({ next }, date, digits) => next(+date, digits))
is<string>()(format(1, 2))
// @ts-expect-error wrong result
format.register(String, (text) => text.length)
// @ts-expect-error the other parameters are the base's
format.register(String, (_text, digits: string) => digits)

export function install(): void {
  using installed = plugin('shapes', (on) => {
    on(area).register([{ kind: 'circle' }], (circle) => circle.r)
    on(format).register(Date, (date) => date.toISOString())
    on(inferred)
      .register([Dog], (dog) => dog.bark)
      .wrap([t.any], ({ next }, value) => next(value))
    // @ts-expect-error a plugin is held to the contract too
    on(area).register([{ kind: 'square' }], () => 'big')
  })
  is<string>()(installed.name)
}
