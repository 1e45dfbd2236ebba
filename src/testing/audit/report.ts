import * as fc from 'fast-check'
import { hide, INSPECT } from '../../base/values.js'

/**
 * Something that an audit found.
 * @example
 * const ties: Finding[] = audit(area).findings.filter(({ kind }) => kind === 'ambiguous')
 */
export interface Finding {
  readonly kind: 'ambiguous' | 'unreachable' | 'uncovered' | 'throws' | 'unchecked'
  /** The methods involved; for `uncovered`, the signature that was to be covered. */
  readonly signatures: readonly string[]
  /** A call that shows it, as small as could be found. */
  readonly args?: unknown[]
  /** For `throws`, what was thrown. */
  readonly error?: unknown
  readonly message: string
}

/**
 * The result of an audit. It prints as a list.
 * @example
 * const report: Report = audit(area)
 * expect(report.ok, String(report)).toBe(true)
 */
export interface Report {
  /** There are no findings at all. */
  readonly ok: boolean
  readonly findings: readonly Finding[]
  /** Pass it as `seed` to get the same report again. */
  readonly seed: number
  toString(): string
}

export function toReport(name: string, findings: readonly Finding[], seed: number): Report {
  const entries = findings.map(({ kind, signatures, args, message }) => {
    const call = args ? `${name}(${args.map((arg) => fc.stringify(arg)).join(', ')}) ` : ''
    return [`\n  ${kind}: ${call}${message}`, ...signatures].join('\n    ')
  })
  const count = findings.length === 1 ? '1 finding' : `${findings.length || 'no'} findings`
  const print = (): string => `Audit of ${name}: ${count} (seed ${seed})${entries.join('')}`
  return hide(hide({ ok: !findings.length, findings, seed }, 'toString', print), INSPECT, print)
}
