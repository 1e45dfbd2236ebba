import type { Loose } from './recursive.js'
import type { Partly } from './sure.js'

export type Defined<T> = Exclude<T, undefined>

/** The type of a bound: literal types widen, since `oneOf(1, 2).min(0)` is fine. */
export type Limit<In> = unknown extends In
  ? number | bigint | string | Date
  : In extends number
    ? number
    : In extends bigint
      ? bigint
      : In extends string
        ? string
        : In extends Date
          ? Date
          : never

/** What a refinement or transform is handed: never the `undefined` that stands for a missing value. */
export type Present<T, Role> = Role extends { optional: true } ? Defined<T> : T

export type Absent<Role> = Role extends { optional: true } ? undefined : never

/** The same, after any default has been filled in. */
export type StillAbsent<Role> = Role extends { filled: true } ? never : Absent<Role>

/** What an implementation gets once a type guard has passed. */
export type GuardedOut<Out, In, Role, Narrower> = Role extends { transformed: true } | { filled: true }
  ? Out
  : [In] extends [Out]
    ? Narrower | Absent<Role>
    : Out

export type Default<In> = Exclude<Defined<In>, (...args: never) => unknown> | (() => Defined<In>)

/**
 * A set of values. The caller passes an `In`, and the implementation gets an `Out`. `Total` says that every `In`
 * matches, and `Role` how the pattern acts as a parameter; an annotation needs neither.
 * @example
 * const even: Pattern<number> = t.integer.where((n) => n % 2 === 0, 'even')
 */
// Each method reads its types from `this`, which keeps the interface itself cheap to compare.
export interface Pattern<
  out Out = unknown,
  out In = Loose<Out>,
  out Total extends boolean = boolean,
  out Role = unknown,
> {
  /** Exists only for the compiler. */
  readonly '~pattern': { readonly out: Out; readonly in: In; readonly total: Total; readonly role: Role }

  /**
   * The Standard Schema interface, for libraries that accept any validator.
   * @example
   * t.number.default(1)['~standard'].validate(undefined) // { value: 1 }
   */
  readonly '~standard': {
    readonly version: 1
    readonly vendor: 'polydispatch'
    readonly types?: { readonly input: In; readonly output: Out } | undefined
    readonly validate: (
      value: unknown,
    ) =>
      | { readonly value: Out; readonly issues?: undefined }
      | { readonly issues: readonly { readonly message: string; readonly path: readonly PropertyKey[] }[] }
  }

  /**
   * Whether a value matches.
   * @example
   * t.integer.test(1.5) // false
   */
  readonly test: (value: unknown) => value is In

  /**
   * The pattern as messages show it.
   * @example
   * t.array(t.integer.min(0)).toString() // 'array<integer >= 0>'
   */
  toString(): string

  /**
   * At least `limit`, by value: for numbers, bigints, strings and dates.
   * @example
   * t.number.min(0)
   */
  min<O, I, R>(this: Pattern<O, I, boolean, R>, limit: Limit<I>): Pattern<O, I, false, R>

  /**
   * At most `limit`.
   * @example
   * t.of(Date).max(new Date('2030-01-01'))
   */
  max<O, I, R>(this: Pattern<O, I, boolean, R>, limit: Limit<I>): Pattern<O, I, false, R>

  /**
   * Greater than `limit`.
   * @example
   * t.bigint.gt(0n)
   */
  gt<O, I, R>(this: Pattern<O, I, boolean, R>, limit: Limit<I>): Pattern<O, I, false, R>

  /**
   * Less than `limit`.
   * @example
   * t.string.min('a').lt('n')
   */
  lt<O, I, R>(this: Pattern<O, I, boolean, R>, limit: Limit<I>): Pattern<O, I, false, R>

  /**
   * A string or container with something in it.
   * @example
   * t.array(t.string).nonEmpty()
   */
  nonEmpty<O, I extends string | object | undefined, R>(this: Pattern<O, I, boolean, R>): Pattern<O, I, false, R>

  /**
   * At least this many items, or code points in a string.
   * @example
   * t.string.minLength(8)
   */
  minLength<O, I extends string | object | undefined, R>(
    this: Pattern<O, I, boolean, R>,
    least: number,
  ): Pattern<O, I, false, R>

  /**
   * At most this many items, or code points in a string.
   * @example
   * t.array(t.string).maxLength(10)
   */
  maxLength<O, I extends string | object | undefined, R>(
    this: Pattern<O, I, boolean, R>,
    most: number,
  ): Pattern<O, I, false, R>

  /**
   * Keeps the value, and its default, out of every message, response, help text and JSON Schema.
   * @example
   * t.string.minLength(8).named('password').secret()
   */
  secret(): this

  /**
   * Adds a test that runs only on values which already match. A type guard narrows the type.
   * @example
   * t.string.where((text) => text.includes('@'), 'email')
   */
  where<O, I, R, Narrower extends Present<I, R>, T extends boolean = boolean>(
    this: Pattern<O, I, T, R>,
    guard: (value: Present<I, R>) => value is Narrower,
    label?: string,
  ): Pattern<GuardedOut<O, I, R, Narrower>, Narrower | Absent<R>, [T] extends [true] ? Partly<Narrower> : false, R>
  where<O, I, R>(
    this: Pattern<O, I, boolean, R>,
    predicate: (value: Present<I, R>) => unknown,
    label?: string,
  ): Pattern<O, I, false, R>

  /**
   * Names a parameter, for messages, `byName`, query strings and command lines.
   * @example
   * t.integer.named('id')
   */
  named<O, I, T extends boolean, R, Name extends string>(
    this: Pattern<O, I, T, R>,
    name: Name,
  ): Pattern<O, I, T, (R extends { name: string } ? Omit<R, 'name'> : R) & { name: Name }>

  /**
   * Says what a parameter is for. `--help` shows it.
   * @example
   * t.boolean.named('force').describe('Overwrite existing files')
   */
  describe(text: string): this

  /**
   * Lets a parameter or field be left out, or be `undefined`.
   * @example
   * t.of({ nickname: t.string.optional() })
   */
  optional<O, I, T extends boolean, R>(
    this: Pattern<O, I, T, R>,
  ): Pattern<O | undefined, I | undefined, T, R & { optional: true }>

  /**
   * Fills in a value when none is given. A function is called each time, which suits mutable defaults.
   * @example
   * t.array(t.string).default(() => [])
   */
  default<O, I, T extends boolean, R>(
    this: Pattern<O, I, T, R>,
    value: NoInfer<Default<I>>,
  ): Pattern<Present<O, R>, I | undefined, T, R & { optional: true; filled: true }>

  /**
   * Changes what the implementation gets. It runs only for the method that wins.
   * @example
   * t.string.transform((text) => text.toLowerCase())
   */
  transform<O, I, T extends boolean, R, Result>(
    this: Pattern<O, I, T, R>,
    transform: (value: Present<O, R>) => Result,
  ): Pattern<Result | StillAbsent<R>, I, T, R & { transformed: true }>
}
