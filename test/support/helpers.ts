import { t } from 'polydispatch'
import { expect } from 'vitest'

export class Animal {
  legs = 4
}
export class Dog extends Animal {}
export class Puppy extends Dog {}
export class Cat extends Animal {}

/** The result of a call, which must be the same before and after the generic is compiled. */
export function always(call) {
  const cold = call()
  for (let round = 0; round < 150; round++) call()
  expect(call()).toEqual(cold)
  return cold
}

export function errorOf(call) {
  try {
    call()
  } catch (error) {
    return error
  }
  throw new Error('Expected it to throw')
}

export const permutations = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, index) => permutations(items.toSpliced(index, 1)).map((rest) => [item, ...rest]))

export const times = (count, each) => Array.from({ length: count }, (_, index) => each(index))

/** Puts a wrap that changes nothing around every call, as a tracing plugin would. */
export const traced = (generic) => generic.wrap([t.rest(t.any)], ({ next }, ...args) => next(...args), { priority: 1 })

/** `always`, for a call that gives a promise. */
export async function alwaysAwaited(call) {
  const cold = await call()
  for (let round = 0; round < 150; round++) await call()
  expect(await call()).toEqual(cold)
  return cold
}

export const rejectionOf = (promise) =>
  promise.then(
    () => expect.unreachable('Expected it to reject'),
    (error) => error,
  )
