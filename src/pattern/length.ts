// Lengths of strings and containers.
import { isFunction, isReference, isString } from '../base/values.js'
import { isRequired, type NodeOf, type Term } from './node.js'

/** In code points for a string, as JSON Schema counts. `NaN` for what has no length. */
export function lengthOfValue(value: unknown): number {
  if (!isString(value)) {
    if (!isReference(value)) return Number.NaN
    return Number(isFunction(value[Symbol.iterator]) ? (value.length ?? value.size) : Object.keys(value).length)
  }
  let count = 0
  for (let index = 0; index < value.length; count++) index += (value.codePointAt(index) ?? 0) > 0xffff ? 2 : 1
  return count
}

export function lengthTest({ least, most, countsUnits }: NodeOf<'length'>): (value: unknown) => boolean {
  return (value) => {
    // A code point takes one or two units, so most strings need no counting.
    if (isString(value) && value.length <= most && value.length >= 2 * least - 1) return true
    const length = lengthOfValue(value)
    return (countsUnits && isString(value) ? value.length : length) >= least && length <= most
  }
}

/** The lengths that a term's values can have. */
export function lengthsOf(term: Term): [least: number, most: number] {
  let [least, most] = [0, Number.POSITIVE_INFINITY]
  for (const atom of term) {
    if (atom.kind === 'length') [least, most] = [Math.max(least, atom.least), Math.min(most, atom.most)]
    if (atom.kind !== 'tuple') continue
    least = Math.max(least, atom.items.filter(isRequired).length)
    if (!atom.rest) most = Math.min(most, atom.items.length)
  }
  return [least, most]
}

export function describeLength({ least, most }: NodeOf<'length'>): string {
  if (most < Number.POSITIVE_INFINITY) return `length <= ${most}`
  return least === 1 ? 'non-empty' : `length >= ${least}`
}
