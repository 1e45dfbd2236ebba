// Finds the smallest of some random values that shows a fault. fast-check 5 can do that only in a promise, and an
// audit answers at once.
import * as fc from 'fast-check'

export interface Sampling {
  readonly seed: number
  readonly numRuns: number
}

const MAX_TRIES = 5000

/** Gives each value with the context that shrinking it needs, which `sample` would drop. */
class WithContext<T> extends fc.Arbitrary<fc.Value<T>> {
  constructor(private readonly source: fc.Arbitrary<T>) {
    super()
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<fc.Value<T>> {
    return new fc.Value(this.source.generate(random, bias), undefined)
  }

  canShrinkWithoutContext(_value: unknown): _value is fc.Value<T> {
    return false
  }

  shrink({ value, context }: fc.Value<T>): ReturnType<fc.Arbitrary<fc.Value<T>>['shrink']> {
    return this.source.shrink(value, context).map((smaller) => new fc.Value(smaller, undefined))
  }
}

/** Yields each value to try, and is told whether it shows the fault. */
function* search<T>(values: fc.Arbitrary<T>, sampling: Sampling): Generator<T, T | undefined, boolean> {
  let smallest: fc.Value<T> | undefined
  let tries = 0
  for (let candidates: Iterable<fc.Value<T>> = fc.sample(new WithContext(values), sampling); ; ) {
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
