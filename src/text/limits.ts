import { LimitError } from '../base/errors.js'

/** Characters in a value, or bytes in a request body. */
export const MAX_LENGTH = 1 << 20
export const MAX_NESTING = 256
/** Turning digits into a bigint takes more than linear time. */
export const MAX_DIGITS = 10_000
/** In one object, query or form. */
export const MAX_KEYS = 1000

/** Throws a `LimitError` if `count` of something is too many. */
export function within(limit: number, count: number, things: string): void {
  if (count > limit) throw new LimitError(`The input has more than ${limit} ${things}.`, '', limit)
}
