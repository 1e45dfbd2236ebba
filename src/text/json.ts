/** JSON for a result, with what `JSON.stringify` would drop or throw on: bigints as strings, sets and maps. */
export const toJson = (result: unknown, indent?: number): string =>
  JSON.stringify(
    result,
    (_key, value: unknown) => {
      if (typeof value === 'bigint') return `${value}`
      if (value instanceof Set) return [...value]
      return value instanceof Map ? Object.fromEntries(value) : value
    },
    indent,
  ) ?? 'null'
