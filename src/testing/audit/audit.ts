import { defining, mustBe, needOptions } from '../../base/validate.js'
import { coreOf } from '../../generic/core.js'
import { toSignature } from '../../resolve/signature.js'
import type { AnyGeneric } from '../../types/contract.js'
import type { SignatureLike } from '../../types/infer.js'
import type { GeneratorOptions } from '../arbitrary.js'
import { ValueGenerator } from '../values/generator.js'
import { Auditor } from './findings.js'
import { type Report, toReport } from './report.js'

interface AuditOptions extends GeneratorOptions {
  /** A signature for whose every call there must be a method. */
  readonly covers?: SignatureLike | undefined
  /** Also calls the implementations, and reports what throws or rejects. The report then comes in a promise. */
  readonly call?: boolean | undefined
  /** The default is a new one each time. */
  readonly seed?: number | undefined
  /** Random calls for each method, on top of the chosen ones. The default is 100. */
  readonly numRuns?: number | undefined
}

function wholeNumber(value: unknown, name: string, least: number): number {
  return typeof value === 'number' && Number.isInteger(value) && value >= least
    ? value
    : mustBe(name, least > 0 ? 'a positive integer' : 'an integer', value)
}

/**
 * Looks for calls that tie, methods that can never run and, with `covers`, calls that nothing takes.
 * @example
 * expect(audit(area, { covers: [shape] }).findings).toEqual([])
 */
export function audit(generic: AnyGeneric, options: AuditOptions & { readonly call: true }): Promise<Report>
export function audit(generic: AnyGeneric, options?: AuditOptions & { readonly call?: false | undefined }): Report
export function audit(generic: AnyGeneric, options?: AuditOptions): Report | Promise<Report>
export function audit(generic: AnyGeneric, options?: AuditOptions): Report | Promise<Report> {
  const { name, snapshot, settings } = coreOf(generic)
  return defining(name, () => {
    const given = needOptions(options, ['examples', 'covers', 'call', 'seed', 'numRuns'])
    const { examples, covers, call = false } = given
    if (typeof call !== 'boolean') mustBe('call', 'a boolean', call)
    const seed = wholeNumber(given.seed ?? Math.floor(Math.random() * 2 ** 31), 'seed', Number.MIN_SAFE_INTEGER)
    const numRuns = wholeNumber(given.numRuns ?? 100, 'numRuns', 1)
    const auditor = new Auditor(snapshot, new ValueGenerator(examples), { seed, numRuns }, settings.combination)
    auditor.inspect(covers === undefined ? undefined : toSignature(covers))
    const report = (): Report => toReport(name, auditor.findings, seed)
    if (call) return auditor.call().then(report)
    auditor.admitDoubts()
    return report()
  })
}
