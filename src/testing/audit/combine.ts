/** A value for one position, and the patterns that it keeps in the running, one bit each. */
export interface Choice {
  readonly value: unknown
  readonly mask: bigint
  /** Choices with different tags are never merged. */
  readonly tag?: string
}

export interface Combined {
  readonly values: unknown[]
  readonly mask: bigint
}

export function maskOf<T>(items: readonly T[], test: (item: T) => boolean): bigint {
  let bits = '0b0'
  for (const item of items) bits += test(item) ? 1 : 0
  return BigInt(bits)
}

/**
 * One list of values for each set of patterns that some list keeps in the running. Lists that keep the same set are
 * merged at every position, so the count follows the table, not the product of the columns.
 */
export function combine(
  columns: readonly (readonly Choice[])[],
  limit: number,
): { found: Combined[]; isComplete: boolean } {
  let isComplete = true
  let states: (Combined & { tag: string })[] = [{ values: [], mask: -1n, tag: '' }]
  for (const column of columns) {
    const choices = firstOfEach(column, ({ mask, tag = '' }) => `${mask.toString(32)} ${tag}`)
    const next = new Map<string, (typeof states)[number]>()
    for (const state of states) {
      for (const choice of choices) {
        const mask = state.mask & choice.mask
        const tag = `${state.tag} ${choice.tag ?? ''}`
        const key = mask.toString(32) + tag
        if (next.has(key)) continue
        if (next.size < limit) next.set(key, { values: [...state.values, choice.value], mask, tag })
        else isComplete = false
      }
      if (!isComplete && next.size >= limit) break
    }
    states = [...next.values()]
  }
  return { found: states, isComplete }
}

export function firstOfEach<T>(items: readonly T[], keyOf: (item: T) => unknown): T[] {
  const firsts = new Map<unknown, T>()
  for (const item of items) {
    const key = keyOf(item)
    if (!firsts.has(key)) firsts.set(key, item)
  }
  return [...firsts.values()]
}
