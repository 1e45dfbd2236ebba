// A plugin that brings a new type of number.
import { plugin, t } from 'polydispatch'
import { add, multiply, type Real } from './numbers.js'

export class Complex {
  constructor(
    readonly re: number,
    readonly im = 0,
  ) {}

  toString(): string {
    return `${this.re}${this.im < 0 ? '' : '+'}${this.im}i`
  }
}

declare module './numbers.js' {
  interface Arithmetic {
    (a: Complex, b: Complex | Real): Complex
    (a: Real, b: Complex): Complex
  }
}

export const complex = plugin('complex', (on) => {
  on(add)
    .register([Complex, Complex], (a, b) => new Complex(a.re + b.re, a.im + b.im))
    .register([Complex, t.number], ({ re, im }, n) => new Complex(re + n, im), { symmetric: true })
  on(multiply)
    .register([Complex, Complex], (a, b) => new Complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re))
    .register([Complex, t.number], ({ re, im }, by) => new Complex(re * by, im * by), { symmetric: true })
})
