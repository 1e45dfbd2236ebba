import type { Callable } from '../base/values.js'
import type { Converter } from './conversion.js'
import type { Method } from './method.js'

export type Ties = 'first' | 'last' | undefined

/** All that decides a generic's calls, as it stood at one moment. */
export interface Table {
  readonly name: string
  readonly ties: Ties
  readonly conversions: readonly Converter[]
  readonly fallback: Callable | undefined
  /** In registration order. A function, because most calls need only the few that an index finds. */
  methods(): readonly Method[]
}
