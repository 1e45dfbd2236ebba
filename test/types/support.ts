type IsSame<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false

/** `is<T>()(value)` compiles only if the value's type is `T`, no more and no less. */
export declare function is<Expected>(): <Actual>(
  value: Actual,
  ...proof: IsSame<Actual, Expected> extends true ? [] : [proof: { actual: Actual }]
) => void

export declare function some<T>(): T

export class Animal {
  legs = 4
}
export class Dog extends Animal {
  bark = 'woof'
}
export class Cat extends Animal {
  purr = true
}

export type Circle = { kind: 'circle'; r: number }
export interface Square {
  kind: 'square'
  side: number
}
export type Shape = Circle | Square

// @ts-expect-error the check can fail
is<number>()(some<number | string>())
// @ts-expect-error and never is not everything
is<number>()(some<never>())
