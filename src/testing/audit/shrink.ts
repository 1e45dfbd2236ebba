// Finds the smallest of some random values that shows a fault.
import type * as fc from 'fast-check'
import { drawWithContext, type Sampling } from '../values/draw.js'

const MAX_TRIES = 5000

/** Yields each value to try, and is told whether it shows the fault. */
function* search<T>(values: fc.Arbitrary<T>, sampling: Sampling): Generator<T, T | undefined, boolean> {
  let smallest: fc.Value<T> | undefined
  let tries = 0
  for (let candidates: Iterable<fc.Value<T>> = drawWithContext(values, sampling); ; ) {
    const before: fc.Value<T> | undefined = smallest
    for (const candidate of candidates) {
      if (smallest && ++tries > MAX_TRIES) break
      if (!(yield candidate.value)) continue
      smallest = candidate
      break
    }
    if (!smallest || smallest === before) return smallest?.value
    candidates = values.shrink(smallest.value, smallest.context)
  }
}

export function smallestThat<T>(
  values: fc.Arbitrary<T>,
  sampling: Sampling,
  shows: (value: T) => boolean,
): T | undefined {
  const steps = search(values, sampling)
  let step = steps.next()
  while (!step.done) step = steps.next(shows(step.value))
  return step.value
}

export async function smallestThatAwaited<T>(
  values: fc.Arbitrary<T>,
  sampling: Sampling,
  shows: (value: T) => Promise<boolean>,
): Promise<T | undefined> {
  const steps = search(values, sampling)
  let step = steps.next()
  while (!step.done) step = steps.next(await shows(step.value))
  return step.value
}
