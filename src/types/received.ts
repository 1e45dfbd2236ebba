// A signature under a contract: whether it fits, and what its method gets.

import type { Blended, Calls, IsPlain, Loosely, OrAll } from './calls.js'
import type { AnyFunction, Infer, InputOf, List, NotAny, RoleOf, TupleOf } from './infer.js'
import type { Shifted } from './minus.js'
import type { Narrowed, Selected } from './narrow.js'
import type { MayHave } from './tagged.js'
import type { Typos, Unguarded } from './typos.js'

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
      : [unknown extends Declared[0] ? unknown : Selected<Declared[0], Head>] extends [never]
        ? false
        : Reaches<Shifted<Declared>, Others>
  : S extends readonly []
    ? [] extends Declared
      ? true
      : false
    : true

export type Reached<Declared extends List, S> = [S] extends [unknown] ? EachReached<WithFirst<Declared, S>, S> : never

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
    ? Typos<NotAny<Declared[number]>, InputOf<Head>, Infer<Head>>
    :
        | (unknown extends Declared[0]
            ? never
            : Head extends AnyFunction
              ? never
              : Typos<Declared[0], InputOf<Head>, Infer<Head>> | Unguarded<Declared[0], Head>)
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
