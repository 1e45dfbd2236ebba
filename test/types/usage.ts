import fc from 'fast-check'
import { checked, dispatch, type Generic, NoMatchError, type Pattern, t } from 'polydispatch'
import { run } from 'polydispatch/cli'
import { handler } from 'polydispatch/http'
import { arbitrary, argumentsFor, audit } from 'polydispatch/testing'
import { autocast, casting } from 'polydispatch/text'
import { area } from './results.js'
import { type Circle, is, type Shape, some } from './support.js'

// As a plain function.
export const plain: (circle: Circle) => number = area
export const wider: (shape: Shape) => number | string = area
// @ts-expect-error a square gives a string
export const wrongResult: (shape: Shape) => number = area
// @ts-expect-error it takes no number
export const wrongParameter: (n: number) => unknown = area
is<Promise<number>>()(Promise.resolve(some<Circle>()).then(area))
// @ts-expect-error map passes an index too, as it would at run time
some<Circle[]>().map(area)
export const anyGeneric: Generic = area
is<unknown>()(anyGeneric(1))

// With any, with spread arguments, and from a generic function.
// biome-ignore lint/suspicious/noExplicitAny: that is the case under test
type Untyped = any
is<number | string>()(area(some<Untyped>()))
is<number | string>()(area(...some<Untyped[]>()))
is<number>()(area(...some<[Circle]>()))
const total = dispatch()
  .register([t.rest(t.number)], () => 1)
  .register([t.string, t.string.optional()], () => '')
is<number>()(total(1, 2))
is<number>()(total(...some<number[]>()))
is<string>()(total(...some<[string, string?]>()))
// @ts-expect-error there may be three
total(...some<string[]>())
export const measure = <S extends Shape>(shape: S): number | string => area(shape)
const scale = dispatch()
  .register([{ kind: 'circle' }, t.number], () => 1)
  .register([{ kind: 'square' }, t.number], () => 2)
export const double = <S extends Shape>(shape: S): number => scale(shape, 2)
// @ts-expect-error T may be anything
export const measureAny = <T>(shape: T): unknown => area(shape)

export const fib = dispatch('fib')
  .register([t.oneOf(0, 1)], (n): number => n)
  .register([t.integer], (n): number => fib(n - 1) + fib(n - 2))
is<number>()(fib(5))

const greet = dispatch().register([t.string], function (this: { name: string }, word) {
  return word + this.name
})
const greeter = { name: '', greet }
is<string>()(greeter.greet('hi'))
// @ts-expect-error it needs its this
greet('hi')

// By name.
export const search = checked([t.integer.named('id'), t.oneOf('a', 'b').named('kind').default('a')], (id, kind) => ({
  id,
  kind,
}))
is<{ id: number; kind: 'a' | 'b' }>()(search.byName({ id: 1 }))
// @ts-expect-error a misspelt name
search.byName({ id: 1, knd: 'a' })
// @ts-expect-error a missing name
search.byName({ kind: 'a' })
// @ts-expect-error a wrong choice
search.byName({ id: 1, kind: 'c' })
const find = dispatch()
  .register([t.number.named('id')], () => 1)
  .register([t.string.named('name')], () => '')
is<string>()(find.byName({ name: 'a' }))

const ordered = { names: ['a', 'b'], test: ({ a, b }: { a: number; b: number }) => a > b }
checked([t.number.named('b'), t.number.named('a')], () => 0, { when: ordered })
checked([t.number.named('a').default(1)], () => 0, { when: { names: ['a'], test: ({ a }) => is<number>()(a) } })
// @ts-expect-error there is no b
checked([t.number.named('a')], () => 0, { when: ordered })

export class Account {
  @checked([t.number.named('a'), t.number.named('b').default(0)], { when: ordered })
  pay(a: number, b?: number): number {
    return a - (b ?? 0)
  }

  // @ts-expect-error the method wants a string
  @checked([t.number])
  rename(name: string): string {
    return name
  }
}

// The other entries.
is<number | string>()(casting(find)('1'))
is<number | string>()(autocast(find)('1'))
is<number>()(autocast((n: number) => n)('1'))
is<Promise<Response>>()(handler(search)(some<Request>()))
is<Promise<number>>()(run({ search, find }))
fc.property(arbitrary({ n: t.integer.default(1) }), (value) => is<{ n?: number }>()(value))
fc.property(argumentsFor(find), (args) => is<number | string>()(find(...args)))
is<boolean>()(audit(find).ok)
audit(find, { call: true }).then((report) => is<boolean>()(report.ok))
// @ts-expect-error not a generic
casting(() => 1)

const error = some<unknown>()
if (error instanceof NoMatchError) is<'NO_MATCH'>()(error.code)

// A table built in a loop.
let table = dispatch().register([some<string>()], () => 0)
for (const key of ['a', 'b']) table = table.register([key], () => 1)
is<number>()(table('a'))
const open = dispatch<(...args: unknown[]) => unknown>('open')
for (const pattern of [t.string, t.number]) open.register([pattern], (value) => is<string | number>()(value))
open.register(some<Pattern[]>(), (...args) => args.length)
dispatch().register(some<Pattern[]>(), (...args) => is<unknown[]>()(args))
dispatch().register([some<Untyped>(), { a: some<Untyped>() }], (first, { a }) => is<unknown>()(first ?? a))(1, { a: 1 })
dispatch().register(some<Untyped>(), (...args) => args.length)(1, 2)
