// A numeric tower: one parent holds the conversions, and each operation is a child of it.
import { dispatch, type Generic, t } from 'polydispatch'

const divisor = (a: bigint, b: bigint): bigint => (b ? divisor(b, a % b) : a < 0n ? -a : a)

export class Fraction {
  readonly over: bigint
  readonly under: bigint

  constructor(over: bigint, under = 1n) {
    const common = divisor(over, under)
    this.over = over / common
    this.under = under / common
  }

  toString(): string {
    return `${this.over}/${this.under}`
  }
}

export type Real = bigint | Fraction | number

/** A plugin that brings a type of number adds its overloads here. */
export interface Arithmetic {
  (a: bigint, b: bigint): bigint
  (a: bigint | Fraction, b: bigint | Fraction): Fraction | bigint
  (a: Real, b: Real): Real
}

// Losing exactness costs more, so it is the last resort.
export const tower = dispatch<Arithmetic>('tower')
  .convert(t.bigint, Fraction, (n) => new Fraction(n))
  .convert(t.bigint, t.number, Number, { cost: 10 })
  .convert(Fraction, t.number, ({ over, under }) => Number(over) / Number(under), { cost: 10 })

export const add: Generic<Arithmetic> = tower
  .extend('add')
  .register([t.bigint, t.bigint], (a, b) => a + b)
  .register([Fraction, Fraction], (a, b) => new Fraction(a.over * b.under + b.over * a.under, a.under * b.under))
  .register([t.number, t.number], (a, b) => a + b)

export const multiply: Generic<Arithmetic> = tower
  .extend('multiply')
  .register([t.bigint, t.bigint], (a, b) => a * b)
  .register([Fraction, Fraction], (a, b) => new Fraction(a.over * b.over, a.under * b.under))
  .register([t.number, t.number], (a, b) => a * b)
