import { isInstance, NativeDate } from '../../base/realms.js'
import { isString } from '../../base/values.js'
import type { Rules, Test } from '../pattern/node.js'
import { type Bound, close, isAsTight, isLower, rangeOf } from '../pattern/range.js'

function boundTest({ on, operator, limit }: Bound): Test {
  const end = Number(limit)
  // Numbers are the commonest, and an engine inlines these where it would not a call through `isOfType`.
  if (on === 'number' && operator === '>=') return (value) => typeof value === 'number' && value >= end
  if (on === 'number' && operator === '<=') return (value) => typeof value === 'number' && value <= end
  if (on === 'number' && operator === '<') return (value) => typeof value === 'number' && value < end
  // A date compares by its time.
  const isComparable = (value: unknown): value is typeof limit =>
    on === 'date' ? isInstance(value, NativeDate) : typeof value === on
  if (operator === '>=') return (value) => isComparable(value) && value >= limit
  if (operator === '<=') return (value) => isComparable(value) && value <= limit
  if (operator === '>') return (value) => isComparable(value) && value > limit
  return (value) => isComparable(value) && value < limit
}

const BOUND: Rules<Bound> = {
  test: boundTest,
  covers(node, term) {
    const known = rangeOf(term)[isLower(node) ? 0 : 1]
    return known?.on === node.on && isAsTight(known, close(node, term))
  },
  sort: ({ on }) => (on === 'date' ? 'object' : on),
}

export const bound = (operator: Bound['operator'], limit: Bound['limit'], on: Bound['on'] = 'number'): Bound => ({
  kind: 'bound',
  rules: BOUND,
  on,
  operator,
  limit,
})

/** Nothing if the limit cannot be compared with anything. */
export function toBound(operator: Bound['operator'], limit: unknown): Bound | undefined {
  if (isInstance(limit, NativeDate)) return Number.isNaN(+limit) ? undefined : bound(operator, +limit, 'date')
  if (typeof limit === 'number') return Number.isNaN(limit) ? undefined : bound(operator, limit)
  if (typeof limit === 'bigint') return bound(operator, limit, 'bigint')
  return isString(limit) ? bound(operator, limit, 'string') : undefined
}
