import { createAction } from '@reduxjs/toolkit'
import { checked, dispatch, type Infer, type Method, type Overloaded, t } from 'polydispatch'
import { Animal, type Circle, Dog, is, type Shape, type Square, some } from './support.js'

// Correlated arguments.
dispatch<(...args: ['open', Blob] | ['close', number]) => void>()
  .register(['open', t.any], (...args) => is<['open', Blob]>()(args))
  .register([t.any, t.number], (name) => is<'close'>()(name))
  .register([t.any, t.any], (name) => is<'open' | 'close'>()(name))
  .exhaustive()
interface Events {
  open: Blob
  close: number
  move: { x: number } | null
}
const emit = dispatch<<K extends keyof Events>(name: K, payload: Events[K]) => void>()
  .register(['open', t.any], (_name, file) => is<Blob>()(file))
  .register(['move', t.not(null)], (_name, to) => is<{ x: number }>()(to))
  .register([t.oneOf('close', 'move'), t.union(t.number, null)], (_name, payload) => is<number | null>()(payload))
  .wrap([t.any, t.any], ({ next }, name, payload) => next(name, payload))
  .exhaustive()
emit('close', 1)
// @ts-expect-error the payload of another event
emit('open', 1)
// @ts-expect-error no call has this pair
emit.register(['open', t.number], () => {})

// As a switch narrows.
type Put = { head: { op: 'put'; key: string }; body?: string }
type Request = Put | { head: { op: 'get' | 'head' }; cached: boolean }
dispatch<(request: Request) => void>()
  .register([{ head: { op: 'put' } }], (put) => is<Put>()(put))
  .register([{ head: { op: 'get' } }], ({ head, cached }) =>
    is<['get', boolean]>()([head.op, cached] as ['get', typeof cached]),
  )
  .register([{ head: { op: t.not('put') } }], ({ cached }) => is<boolean>()(cached))
  .register([{ head: { op: 'put', key: t.string.transform(Number) } }], ({ body }) => is<string | undefined>()(body))
dispatch<(options: { size: number | string; note?: string }) => void>().register([{ size: t.number }], ({ note }) =>
  is<string | undefined>()(note),
)
dispatch<(text: string | undefined) => void>()
  .register([t.not(undefined)], (text) => is<string>()(text))
  .register([undefined], () => {})
  .exhaustive()
dispatch().register([t.and(t.union(t.string, null), t.not(null))], (text) => is<string>()(text))
dispatch<(shape: Shape, scale: number) => void>()
  .register([(shape) => shape.kind === 'circle', (scale) => scale > 0], (circle) => is<Circle>()(circle))
  .register([{ kind: 'square', side: (side) => side > 1 }, t.any], (square) => is<Square>()(square))
  .register([t.when((shape) => shape.kind.length > 1), t.any], (shape) => is<Shape>()(shape))
  .register([{ r: t.number }, t.any], (circle) => is<Circle>()(circle))
dispatch<(items: readonly (string | number)[] | null) => void>()
  .register([Array], (items) => is<readonly (string | number)[]>()(items))
  .register([t.array(t.string)], (items) => is<readonly string[]>()(items))
  .register([[t.number, t.rest(t.any)]], ([first]) => is<number>()(first))

dispatch<(items: Map<string, number> | number[]) => void>().register([Map], (map) => is<Map<string, number>>()(map))

// Typos.
const area = dispatch<(shape: Shape) => number>()
// @ts-expect-error no member has the field
area.register([{ knd: 'circle' }], () => 0)
// @ts-expect-error nor has the one that the tag picks
area.register([{ kind: 'circle', radius: t.number }], () => 0)
// @ts-expect-error an optional one too
area.register([t.of({ kind: 'circle', radius: t.number.optional() })], () => 0)
// @ts-expect-error one of the choices
area.register([{ kind: t.oneOf('circle', 'sqare') }], () => 0)
// @ts-expect-error one level down
dispatch<(request: Request) => void>().register([{ head: { op: 'pot' } }], () => {})
dispatch<(value: object) => void>().register([{ anything: 1 }], ({ anything }) => is<1>()(anything))
dispatch<(error: Error) => void>().register([t.and(Error, { code: 'ENOENT' })], ({ code }) => is<'ENOENT'>()(code))

// Overloaded and generic contracts.
interface Flip {
  (text: string): number
  (count: number, word?: string): string
}
const flip = dispatch<Flip>()
  .register([t.string], (text) => text.length)
  .register([t.number, t.string.optional()], (count) => `${count}`)
  .wrap([t.string], ({ next }, text) => next(text.trim()))
  .exhaustive()
is<number>()(flip('a'))
// @ts-expect-error the result of the other overload
flip.register([t.string], (text) => text)
// @ts-expect-error it fits neither
flip.register([t.boolean], () => 0)
const same = dispatch<<T>(value: T) => T>()
  .register([t.string], (text) => text.trim())
  .register([t.any], (value) => value)
  .wrap([t.number], ({ next }, count) => next(count))
// @ts-expect-error a string must give a string
same.register([t.string], () => 0)
// @ts-expect-error and so inside a list
dispatch<<T>(value: T) => T[]>().register([t.string], () => [0])
const get = dispatch<<K extends keyof Events>(name: K) => Events[K]>().register(['close'], () => 1)
// @ts-expect-error the type of another key
get.register(['open'], () => 1)

// Results, where assignability says more than a pattern sees.
enum Mode {
  Off,
  On,
}
const modes = dispatch()
  .register([Mode.Off], () => 'off')
  .register([t.any], () => 1)
is<string | number>()(modes(some<number>()))
is<string>()(modes(Mode.Off))
is<number>()(modes(Mode.On))
class Timeout extends Error {}
class Http extends Error {
  status = 500
}
const timeouts = dispatch()
  .register([Timeout], () => 'late')
  .fallback(() => 1)
is<string | number>()(timeouts(new Error()))
is<string | number>()(timeouts(new Http()))
is<string>()(timeouts(new Timeout()))
is<string>()(
  dispatch()
    .register([Error], () => 'any')
    .fallback(() => 1)(new Timeout()),
)
is<string>()(
  dispatch()
    .register([Map], () => 'any')
    .fallback(() => 1)(new Map<string, number>()),
)
is<string | number>()(
  dispatch()
    .register([{ cause: Timeout }], () => 'late')
    .fallback(() => 1)({ cause: new Error() }),
)

// Calls that several methods cover between them.
type Pair = { a: 'x' | 'y'; b: boolean }
const partly = dispatch()
  .register([{ a: 'x' }], () => 1)
  .register([{ a: 'y', b: true }], () => 2)
// @ts-expect-error y with false is left
partly(some<Pair>())
is<number>()(partly.register([{ a: 'y', b: false }], () => 3)(some<Pair>()))
is<number>()(
  dispatch()
    .register([{ in: { a: 'x' } }], () => 1)
    .register([{ in: { a: 'y', b: true } }], () => 2)
    .register(
      [{ in: { a: 'y', b: false } }],
      () => 3,
    )(some<{ in: Pair }>()),
)
const filled = dispatch().register([[t.string, t.rest(t.string)]], () => 'some')
// @ts-expect-error it may be empty
filled(some<string[]>())
is<string | number>()(filled.register([[]], () => 0)(some<string[]>()))
interface Scores {
  ann: number
  bob?: number
}
const total = checked([t.record(t.number).named('scores')], () => 0)
is<number>()(total(some<Scores>()))
is<number>()(total.byName({ scores: some<Scores>() }))
// @ts-expect-error its values are no numbers
total(some<Square>())

export class Form {
  // @ts-expect-error callers would pass a number, which the pattern refuses
  @checked([t.string.transform(Number)])
  parse(count: number): number {
    return count
  }

  @checked([t.string.transform(Number)])
  either(count: number | string): number {
    return +count
  }
}

// The newer patterns.
enum Colour {
  Red = 'red',
  Green = 'green',
}
const added = createAction<number>('added')
dispatch()
  .register([t.enum(Mode), t.enum(Colour), t.enum({ a: 1, b: 'two' })], (...args) =>
    is<[Mode, Colour, 1 | 'two']>()(args),
  )
  .register([t.subclassOf(Animal)], (Kind) => is<Animal>()(new Kind()))
  .register([t.string.minLength(1).maxLength(3).secret(), t.record(t.oneOf('a', 'b'), t.number)], (...args) =>
    is<[string, { a?: number; b?: number }]>()(args),
  )
  .register([added], ({ payload }) => is<number>()(payload))(Dog)
is<Record<string, number>>()(some<Infer<ReturnType<typeof byCode>>>())
const byCode = () => t.record(/^[a-z]+$/, t.number)
// @ts-expect-error a number has no length
t.number.minLength(1)
const reduce = checked([t.number.default(0), added], (count, action) => count + action.payload)
is<number>()(reduce(undefined, added(1)))
// @ts-expect-error the first argument may be undefined, but not left out
reduce(added(1))

// The names that hovers no longer show still work.
export const twice: Overloaded<
  Method<[string], string, 'sure', 0, { text: string }>,
  never,
  unknown
> = dispatch().register([t.string.named('text')], (text) => text + text)
export const shown = dispatch().register([t.integer, t.when((x): x is Dog => x instanceof Dog)], () => 1, {
  priority: 1,
})
export const guarded = t.union(
  t.not(null),
  t.when((x): x is Dog => x instanceof Dog),
)

// A type that is no tagged union may have more fields than it declares.
dispatch<(event: { type: string }) => void>().register([{ type: 'click', x: t.number }], ({ x }) => is<number>()(x))
dispatch<(error: Error) => string>().register([{ code: 'ENOENT' }], (error) => error.code + error.message)
dispatch<(value: Error | Date) => void>().register([{ code: t.number }], ({ code }) => is<number>()(code))
area.register([{ kind: 'circle', scale: t.number.default(1) }], ({ r, scale }) => r * scale)
