import { conversion, dispatch, type Generic, type Pattern, plugin, singledispatch, t } from 'polydispatch'
import { is } from './support.js'

type Shape = { kind: 'circle'; r: number } | { kind: 'square'; side: number }
type Area = (shape: Shape) => number
declare const shapes: Shape[]

// Further arguments
const strict = dispatch<Area>('strict')
  .register([{ kind: 'circle' }], ({ r }) => r)
  .register([{ kind: 'square' }], ({ side }) => side)
  .exhaustive()
// @ts-expect-error `map` passes an index, which no method takes
shapes.map(strict)
shapes.map((shape) => strict(shape))
export const stillGeneric: Generic<Area> = strict
const passing = dispatch<Area>('passing', { extra: 'pass' })
  .register([{ kind: 'circle' }], ({ r }) => r)
  .register([{ kind: 'square' }], ({ side }) => side)
  .exhaustive()
is<number[]>()(shapes.map(passing))
export const passingIsGeneric: Generic<Area> = passing

type Walk = (shape: Shape, depth: number) => string
export const walk: Generic<Walk, 'pass'> = dispatch<Walk>('walk', { extra: 'pass' })
  .wrap([{ kind: 'circle' }], ({ self }, shape, depth) => self(shape, depth + shape.r), { final: true })
  .register([{ kind: 'square' }], (shape, depth) => depth.toFixed(shape.side))
  .exhaustive()
plugin('deep', (on) => void on(walk).register([{ kind: 'circle', r: 0 }], (_, depth) => depth.toFixed()))
// @ts-expect-error without the option, a short signature matches no call
dispatch<Walk>('walk').register([{ kind: 'circle' }], () => '')
is<number[]>()(['a'].map(dispatch({ extra: 'pass' }).register([t.string], (text) => text.length)))

// Walkers
// @ts-expect-error a final wrap has no `next`
dispatch<Area>().wrap([t.any], ({ next }, shape) => next(shape), { final: true })
const wrapped = dispatch<Area>().wrap([t.any], ({ next }, shape) => next(shape))
// @ts-expect-error any other wrap covers nothing
wrapped.exhaustive()
const single = singledispatch((shape: Shape): number => shape.kind.length).register({ kind: 'circle' }, ({ r }) => r)
// @ts-expect-error the base does not count
single.exhaustive()
single.register({ kind: 'square' }, ({ side }) => side).exhaustive()

// Ties
type Greet = (user: { banned: boolean; admin: boolean }) => string
const tied = dispatch<Greet>()
  .register([{ banned: true }], () => 'no')
  .register([{ admin: true }], () => 'yes')
// @ts-expect-error a user may be both
tied.unambiguous()
tied.register([{ banned: true, admin: true }], () => 'no').unambiguous()
tied.register([t.any], () => 'who?', { priority: 1 }).unambiguous()
// @ts-expect-error a wider method settles nothing
tied.register([t.any], () => 'who?').unambiguous()
dispatch<Greet>()
  .register([{ banned: true }], () => 'no', { priority: 1 })
  .register([{ admin: true }], () => 'yes')
  .unambiguous()
const bothUrgent = dispatch<Greet>()
  .register([{ banned: true }], () => 'no', { priority: 1 })
  .register([{ admin: true }], () => 'yes', { priority: 1 })
// @ts-expect-error they have one priority
bothUrgent.unambiguous()
dispatch<Greet>('greet', { ties: 'first' })
  .register([{ banned: true }], () => 'no')
  .register([{ admin: true }], () => 'yes')
  .unambiguous()
dispatch<(user: { banned: true; admin: false } | { banned: false; admin: true }) => string>()
  .register([{ banned: true }], () => 'no')
  .register([{ admin: true }], () => 'yes')
  .unambiguous()
  .exhaustive()
const circles = dispatch<Area>().register([{ kind: 'circle' }], () => 1)
// @ts-expect-error the same tag twice
circles.register([{ kind: 'circle' }], () => 2).unambiguous()
circles.register([{ kind: 'circle' }], () => 2, { replace: true }).unambiguous()
circles.register([{ kind: 'circle' }], () => 2, { when: ({ r }) => r > 0 }).unambiguous()
circles
  .extend()
  .register([{ kind: 'circle' }], () => 2)
  .unambiguous()
const crossed = dispatch<(a: string | number, b: string | number) => void>()
  .register([t.string, t.any], () => {})
  .register([t.any, t.string], () => {})
// @ts-expect-error two strings
crossed.unambiguous()
crossed.register([t.string, t.string], () => {}).unambiguous()
const inferred = dispatch()
  .register([t.string, t.any], () => 1)
  .register([t.any, t.string], () => 'two')
// @ts-expect-error two strings
inferred.unambiguous()
inferred.register([t.string, t.string], () => true).unambiguous()

// Numeric towers
class Matrix {
  rows = [[0]]
}
class Fraction {
  over = 1n
}
const times = dispatch().register([Matrix, t.number], (matrix, by) => matrix.rows.length * by, { symmetric: true })
is<number>()(times(2, new Matrix()))
dispatch<(...args: [Matrix, number] | [number, Matrix]) => number>()
  .register([Matrix, t.number], (matrix, by) => matrix.rows.length * by, { symmetric: true })
  .exhaustive()
const toFraction = conversion(t.bigint, Fraction, () => new Fraction(), { cost: 2 })
dispatch<(n: bigint) => bigint>('over', { conversions: [toFraction] }).register([Fraction], ({ over }) => over)
dispatch<(n: bigint) => bigint, [typeof toFraction]>('over', { conversions: [toFraction] })
  .register([Fraction], ({ over }) => over)
  .exhaustive()
dispatch<(n: bigint | Fraction) => bigint>('over')
  .convert(t.bigint, Fraction, () => new Fraction())
  .register([Fraction], ({ over }) => over)
  .exhaustive()
const root = dispatch()
  .register([Fraction], () => 'fraction' as const)
  .register([Matrix], () => 'matrix' as const)
  .convert(t.bigint, Fraction, () => new Fraction())
is<'fraction'>()(root(2n))

// Contracts
const same = dispatch<<T>(value: T) => T>()
// @ts-expect-error the value may be no string
same.register([t.any], () => 'text')
same.register([t.any], (value) => value)
type Digits = 0 | 1 | 2 | 3 | 4 | 5
type All<U> = (U extends unknown ? (each: U) => void : never) extends (all: infer I) => void ? I : never
type Each<K> = K extends unknown ? (key: K) => [K] : never
const many = dispatch<((key: 'first') => 'one') & All<Each<`${Digits}${Digits}`>>>()
many.register(['first'], () => 'one')
// @ts-expect-error the first overload gives 'one'
many.register(['first'], () => ['00'])
interface Syntax {
  pos: number
}
declare const isName: (node: Syntax) => node is Syntax & { name: string }
const visit = dispatch<(node: { expression?: Syntax; body: Syntax }) => string>()
// @ts-expect-error the guard would crash on `undefined`
visit.register([{ expression: isName }], () => '')
visit.register([{ body: isName }], ({ body }) => body.name)
visit.register([{ expression: (value: unknown): value is Syntax => !!value }], ({ expression }) => `${expression.pos}`)
dispatch<(of: Set<string> | Map<string, number>) => void>().register([Map], (map) => {
  is<number | undefined>()(map.get('a'))
})
type Keyed = { k: 'a' } | { k: 'b' }
dispatch<(of: [Keyed]) => 'b'>().register([[{ k: t.not('a') }]], ([{ k }]) => k)
dispatch<(of: Keyed[]) => 'b'[]>().register([t.array({ k: t.not('a') })], (all) => all.map(({ k }) => k))
export const annotated: Generic<Area> = dispatch('annotated')
export const annotatedOpen: Generic<Walk, 'pass'> = dispatch('annotated', { extra: 'pass' })

// Generic helpers
export const addShow = <A>(to: Generic<(value: unknown) => string>, pattern: Pattern<A>, show: (value: A) => string) =>
  to.register([pattern], show)
export const addOwn = <A>(pattern: Pattern<A>, show: (value: A) => string) => dispatch().register([pattern], show)

// Helpers that are generic in a tag, or in a part of the contract
type Figure = { kind: 'circle'; r: number } | { kind: 'square'; side: number }
type Kind = Figure['kind']
const measure = dispatch<(figure: Figure) => number>()
const scaled = dispatch<(figure: Figure, by: number) => number>('scaled', { extra: 'pass' })
export function addKind<K extends Kind>(kind: K, size: (figure: Extract<Figure, { kind: K }>) => number) {
  measure.register([{ kind }], size)
  measure.register([{ kind }], (figure) => size(figure), { priority: 1 })
}
export function addScaled<K extends Kind>(kind: K, size: (figure: Figure & { kind: K }, by: number) => number) {
  scaled.register([{ kind }], size)
}
export const addPart = <A extends Figure>(pattern: Pattern<A>, size: (figure: A) => number) =>
  measure.register([pattern], (figure) => size(figure))
export function addAnyTag<K extends string>(kind: K) {
  dispatch().register([{ kind }], (given): string => given.kind)
  dispatch<(value: unknown) => string>().register([{ kind }], (given) => given.kind)
}
export function addWrongly<K extends Kind>(kind: K, size: (square: { side: number }) => number) {
  // @ts-expect-error not every kind has a side
  measure.register([{ kind }], size)
  // @ts-expect-error the result is still checked
  measure.register([{ kind }], () => 'large')
}

// A contract whose result holds another type than its argument
type Maybe<A> = { tag: 'some'; value: A } | { tag: 'none' }
const mapMaybe = dispatch<<A, B>(maybe: Maybe<A>, change: (value: A) => B) => Maybe<B>>()
// @ts-expect-error it holds an A
mapMaybe.register([{ tag: 'some' }, t.any], (maybe) => maybe)
// @ts-expect-error so does this
mapMaybe.register([{ tag: 'some' }, t.any], ({ value }) => ({ tag: 'some', value }))
mapMaybe.register([{ tag: 'none' }, t.any], (maybe) => maybe)
mapMaybe.register([{ tag: 'none' }, t.any], () => ({ tag: 'none' }))
mapMaybe.register([{ tag: 'some' }, t.any], ({ value }, change) => ({ tag: 'some', value: change(value) }))
mapMaybe.register([{ tag: 'some' }, t.any], (maybe, change) => ({ ...maybe, value: change(maybe.value) }))
dispatch<<A>(maybe: Maybe<A>, other: () => Maybe<A>) => Maybe<A>>().register([{ tag: 'some' }, t.any], (maybe) => maybe)
dispatch<<A>(maybe: Maybe<A>) => A[]>().register([{ tag: 'some' }, t.rest(t.any)], ({ value }) => [value])
const mapList = dispatch<<A, B>(items: A[], change: (value: A) => B) => B[]>()
mapList.register([Array, t.any], (items, change) => items.map(change))
// @ts-expect-error these are the As
mapList.register([Array, t.any], (items) => items)
dispatch<<T>(value: T, times: number) => T>().register([t.any, t.number], (value) => value)
