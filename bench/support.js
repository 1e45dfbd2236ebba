import { measure } from 'mitata'

let state = 0x2545f491

/** A seeded whole number below `count`, so that every run sees the same inputs. */
export function random(count) {
  state ^= state << 13
  state ^= state >>> 17
  state ^= state << 5
  return (state >>> 0) % count
}

export const pick = (items) => items[random(items.length)]

export const range = (count) => Array.from({ length: count }, (_, index) => index)

/** Enough calls that the processor cannot learn their order. */
export const mixed = (makeArguments, count = 1 << 15) => range(count).map(makeArguments)

let serial = 0

/** Code with a source of its own, as each function in a real program has. It sees the keys of `scope`. */
export const written = (source, scope = {}) =>
  new Function(...Object.keys(scope), `"use strict"; return ${source} // ${serial++}`)(...Object.values(scope))

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1]

/** A function that makes every call once, from a call site of its own. */
export function loopOver(run, inputs) {
  const columns = inputs[0].map((_, index) => inputs.map((args) => args[index]))
  const names = columns.map((_, index) => `column${index}`)
  const call = names.map((name) => `${name}[i]`)
  const loop = written(
    `(count, ${names}) => { let sum = 0; for (let i = 0; i < count; i++) sum += run(${call}); return sum }`,
    { run },
  )
  return () => loop(inputs.length, ...columns)
}

/** Nanoseconds for each of some tasks. They take turns, so that a slow moment of the machine touches all. */
export async function race(tasks, rounds = 5) {
  const times = tasks.map(() => [])
  for (let round = 0; round < rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      const { p50 } = await measure(task, { min_cpu_time: 4e7, min_samples: 3, warmup_samples: 1, gc: false })
      times[index].push(p50)
    }
  }
  return times.map(median)
}

export function fail() {
  throw new TypeError('no match')
}
