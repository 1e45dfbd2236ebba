// The calls that a contract allows, however its type is written, and the result that it promises for each.
import type {
  AnyFunction,
  Infer,
  InputOf,
  IsIdentical,
  IsUnion,
  List,
  NotAny,
  PatternLike,
  Primitive,
  RoleOf,
  TupleOf,
} from './infer.js'
import type { Shifted } from './minus.js'
import type { Narrowed, Selected, Typos } from './narrow.js'
import type { MayHave } from './tagged.js'

interface Overload<Args extends List = List, Result = unknown> {
  readonly args: Args
  readonly result: Result
}

/** Whether it has one signature and no type parameters, so that `Parameters` and `ReturnType` say it all. */
export type IsPlain<F extends AnyFunction> =
  IsIdentical<F, (...args: Parameters<F>) => ReturnType<F>> extends true
    ? true
    : IsIdentical<F, (this: ThisParameterType<F>, ...args: Parameters<F>) => ReturnType<F>>

/** With fewer than ten signatures, the compiler fills the first places with the first one. */
type SignaturesOf<F> = F extends {
  (...args: infer A0): infer R0
  (...args: infer A1): infer R1
  (...args: infer A2): infer R2
  (...args: infer A3): infer R3
  (...args: infer A4): infer R4
  (...args: infer A5): infer R5
  (...args: infer A6): infer R6
  (...args: infer A7): infer R7
  (...args: infer A8): infer R8
  (...args: infer A9): infer R9
}
  ? Distinct<
      [
        Overload<A0, R0>,
        Overload<A1, R1>,
        Overload<A2, R2>,
        Overload<A3, R3>,
        Overload<A4, R4>,
        Overload<A5, R5>,
        Overload<A6, R6>,
        Overload<A7, R7>,
        Overload<A8, R8>,
        Overload<A9, R9>,
      ]
    >
  : []

type Distinct<All> = All extends [infer First, infer Second, ...infer Others]
  ? IsIdentical<First, Second> extends true
    ? Distinct<[Second, ...Others]>
    : unknown[] extends Extract<First, Overload>['args']
      ? IsIdentical<First, Overload<unknown[]>> extends true
        ? Distinct<[Second, ...Others]>
        : All
      : All
  : All

type IsOverloaded<F extends AnyFunction> =
  IsPlain<F> extends true ? false : SignaturesOf<F> extends [unknown, unknown, ...unknown[]] ? true : false

/** The compiler cannot apply a type parameter, but it can say whether a function takes some arguments. */
type Allowed<F, Before extends List, Arg, After extends List> = [Before, After] extends [[infer Key], []]
  ? AllowedSecond<F, Key, Arg>
  : Arg extends unknown
    ? F extends (...args: [...Before, Arg, ...After]) => unknown
      ? Arg
      : never
    : never

/** The commonest case, in the form that costs least. */
type AllowedSecond<F, Key, Arg> = Arg extends unknown
  ? F extends (key: Key, arg: Arg) => unknown
    ? Arg
    : never
  : never

type OrAll<Some, All> = [Some] extends [never] ? All : Some

type Nevers<T extends List> = { [I in keyof T]: never }

/** The arguments that may follow `Key`, in `<K extends keyof M>(key: K, value: M[K]) => void`. */
type Following<F, Key, Left extends List, Passed extends List = []> = Left extends readonly [infer Head, ...infer Tail]
  ? [OrAll<Allowed<F, [Key, ...Passed], Head, Nevers<Tail>>, Head>, ...Following<F, Key, Tail, [...Passed, never]>]
  : Left

type Correlated<F, Args extends List> = Args extends readonly [
  infer Keys extends PropertyKey,
  infer Next,
  ...infer Tail,
]
  ? true extends IsUnion<Keys>
    ? ByKey<F, Keys, [Next, ...Tail]>
    : Args
  : Args

type ByKey<F, Key, Left extends List> = Key extends unknown ? [Key, ...Following<F, Key, Left>] : never

/** Each list of arguments that the contract allows. */
export type Calls<F extends AnyFunction> = Extract<
  IsPlain<F> extends true
    ? Parameters<F>
    : IsOverloaded<F> extends true
      ? Extract<SignaturesOf<F>[number], Overload>['args']
      : Correlated<F, Parameters<F>>,
  List
>

/** `[A, X] | [B, Y]` as `[A | B, X | Y]`: a function with fewer parameters fits no union of lists. */
export type Blended<Args extends List> = [Args] extends [never]
  ? never
  : IsUnion<Args> extends false
    ? Args
    : true extends (
          Args extends unknown
            ? Args extends readonly []
              ? false
              : Args[number][] extends Args
                ? number extends Args['length']
                  ? false
                  : true
                : true
            : never
        )
      ? [] extends Args
        ? [Args[0]?, ...Blended<Shifted<Args>>]
        : [Args[0], ...Blended<Shifted<Args>>]
      : Args[number][]

/** The arguments of any call, with no tie between them. */
export type Loosely<F extends AnyFunction> = IsOverloaded<F> extends true ? Blended<Calls<F>> : Parameters<F>

export type AnyResultOf<F extends AnyFunction> =
  IsOverloaded<F> extends true ? Extract<SignaturesOf<F>[number], Overload>['result'] : ReturnType<F>

type ReceivedIn<Declared extends List, S> = S extends readonly [infer Head, ...infer Others]
  ? RoleOf<Head> extends { rest: true }
    ? unknown extends Infer<Head>
      ? Declared
      : Narrowed<NotAny<Declared[number]>, Head>[]
    : [Narrowed<NotAny<Declared[0]>, Head>, ...ReceivedIn<Shifted<Declared>, Others>]
  : TupleOf<S, 'out'>

/** Whether some call with the declared arguments could match the signature. */
type Reaches<Declared extends List, S> = S extends readonly [infer Head, ...infer Others]
  ? RoleOf<Head> extends { rest: true }
    ? true
    : Declared extends readonly []
      ? RoleOf<Head> extends { optional: true }
        ? true
        : false
      : [Selected<NotAny<Declared[0]>, Head>] extends [never]
        ? false
        : Reaches<Shifted<Declared>, Others>
  : S extends readonly []
    ? [] extends Declared
      ? true
      : false
    : true

type Reached<Declared extends List, S> = [S] extends [unknown] ? EachReached<WithFirst<Declared, S>, S> : never

/** A quick look at a leading word rules most calls out. */
type WithFirst<Declared extends List, S> = S extends readonly [infer Word, ...unknown[]]
  ? Extract<MayHave<Declared, 0, Word>, List>
  : Declared

type EachReached<Declared extends List, S> = Declared extends unknown
  ? true extends Reaches<Declared, S>
    ? Declared
    : never
  : never

type EachReceived<Declared extends List, S> = Declared extends unknown ? ReceivedIn<Declared, S> : never

/** What a method gets. One that takes all as it comes keeps the ties between its arguments. */
export type Received<F extends AnyFunction, S> = [S] extends [Spelt]
  ? ReceivedFrom<F, S, Reached<Calls<F>, S>> extends infer Args extends List
    ? Args
    : never
  : TupleOf<S, 'out'>

type ReceivedFrom<F extends AnyFunction, S, Declared extends List> = [Declared] extends [never]
  ? TupleOf<S, 'out'>
  : [IsPlain<F>, S, unknown[]] extends [true, readonly [unknown], TupleOf<S, 'in'>]
    ? EachReceived<Declared, S>
    : Blended<EachReceived<Declared, S>>

/**
 * A signature whose parameters are spelt out. Testing for it first leaves all else undone until the signature is known:
 * the compiler would otherwise work through the whole contract at each link of a chain.
 */
type Spelt = readonly [] | readonly [unknown, ...unknown[]]

type TyposIn<Declared extends List, S> = S extends readonly [infer Head, ...infer Others]
  ? RoleOf<Head> extends { rest: true }
    ? Typos<NotAny<Declared[number]>, InputOf<Head>>
    :
        | (Head extends AnyFunction ? never : Typos<NotAny<Declared[0]>, InputOf<Head>>)
        | TyposIn<Shifted<Declared>, Others>
  : never

interface OutsideContract<Declared> {
  readonly 'no call that the contract allows matches this signature': Declared
}

interface Typo<Message> {
  readonly 'this signature has a typo': Message
}

/** `unknown` for a signature that fits the contract, and else a type that says what is wrong. */
export type Vetted<F extends AnyFunction, S> = [S] extends [Spelt] ? VettedIn<F, S, Reached<Calls<F>, S>> : unknown

type VettedIn<F extends AnyFunction, S, Declared extends List> = [TyposIn<OrAll<Declared, Calls<F>>, S>] extends [never]
  ? [Declared] extends [never]
    ? OutsideContract<Loosely<F>>
    : unknown
  : Typo<TyposIn<OrAll<Declared, Calls<F>>, S>>

/** A caller sees the first overload that fits, so those after one that takes all of a method's calls do not count. */
type ResultAmong<Signatures, S> = Signatures extends [infer First extends Overload, ...infer Others]
  ? [Reached<First['args'], S>] extends [never]
    ? ResultAmong<Others, S>
    : First['result'] | (Readonly<TupleOf<S, 'in'>> extends Readonly<First['args']> ? never : ResultAmong<Others, S>)
  : never

/** `T` with `By` wherever a type parameter has left `unknown`. */
type Substituted<T, By, Depth extends 0[] = []> = unknown extends T
  ? By
  : T extends Promise<infer Inner>
    ? Promise<Substituted<Inner, By, Depth>>
    : T extends List | Record<string, unknown>
      ? Depth['length'] extends 2
        ? T
        : { [K in keyof T]: Substituted<T[K], By, [...Depth, 0]> }
      : T

type Guesses<Result, Arg> = [Arg] | [Arg | undefined] | [Arg[]] | [Promise<Arg>] | [Substituted<Result, Arg>]

type GuessesFrom<Result, Args> = Args extends readonly [infer Head, ...infer Tail]
  ?
      | Guesses<Result, Head>
      | ([Head] extends [readonly (infer Item)[]] ? Guesses<Result, Item> : never)
      | GuessesFrom<Result, Tail>
  : never

type Returns<F, Args extends List, Bound> = F extends (...args: Args) => Bound ? true : false

/** The members of a union that the result cannot do without. */
type Needed<F, Args extends List, Member, All = Member> = Member extends unknown
  ? Returns<F, Args, Exclude<All, Member>> extends true
    ? never
    : Member
  : never

type Confirmed<F, Args extends List, Guess> = Guess extends [infer Bound]
  ? Returns<F, Args, Bound> extends true
    ? (bound: Bound) => void
    : never
  : never

/** A generic contract's result for some arguments: within every guess that the compiler confirms. */
type ResultFor<F extends AnyFunction, Args extends List> =
  Confirmed<
    F,
    Args,
    GuessesFrom<ReturnType<F>, Args> | [Needed<F, Args, ReturnType<F>>] | [ReturnType<F>]
  > extends infer Bounds
    ? [Bounds] extends [never]
      ? ReturnType<F>
      : [Bounds] extends [(bound: infer All) => void]
        ? All
        : never
    : never

/** What a method must return. */
export type Expected<F extends AnyFunction, S> =
  IsPlain<F> extends true
    ? ReturnType<F>
    : IsOverloaded<F> extends true
      ? OrAll<ResultAmong<SignaturesOf<F>, S>, AnyResultOf<F>>
      : ((...args: Parameters<F>) => ReturnType<F>) extends F
        ? ReturnType<F>
        : ResultFor<F, Extract<Blended<EachSelected<Reached<Calls<F>, S>, S>>, List>>

type EachSelected<Declared extends List, S> = S extends readonly [infer Head, ...infer Others]
  ? RoleOf<Head> extends { rest: true }
    ? Declared
    : [Selected<NotAny<Declared[0]>, Head>, ...EachSelected<Shifted<Declared>, Others>]
  : []

type FieldsFor<D> = {
  readonly [K in D extends unknown ? keyof D : never]?: PatternFor<
    D extends unknown ? (K extends keyof D ? D[K] : never) : never
  >
}

/** Any pattern. It tells an inline predicate, in a shape too, what type its parameter has. */
export type PatternFor<D> = unknown extends D
  ? PatternLike
  :
      | Primitive
      | object
      | { test(value: D): unknown }['test']
      | readonly PatternLike[]
      | (Hint<D> & FieldsFor<Exclude<D, Primitive | List | AnyFunction>>)

/** It passes for a finished pattern, so that the compiler does not look into the fields beside it. */
interface Hint<D> {
  readonly '~pattern': { readonly in: D; readonly out: D }
}

type At<F extends AnyFunction, Index extends number> = PatternFor<
  NotAny<Loosely<F> extends infer Args extends List ? (Args extends unknown ? Args[Index] : never) : never>
>

export type SignatureFor<F extends AnyFunction> = readonly [
  At<F, 0>?,
  At<F, 1>?,
  At<F, 2>?,
  At<F, 3>?,
  ...PatternLike[],
]
