// Try: npm run example -- tower/main.ts
import { Complex } from './complex.js'
import { add, Fraction, multiply } from './numbers.js'

const half = new Fraction(1n, 2n)
const i = new Complex(0, 1)

const whole: bigint = add(1n, 2n)
const turned: Complex = multiply(half, i)
console.log([whole, add(1n, half), add(half, 0.25), turned, add(2n, multiply(i, i))].join('  '))
