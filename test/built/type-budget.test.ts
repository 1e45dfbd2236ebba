// The types must not get slower unnoticed. Instantiations are counted, since they do not vary as time does.
import { describe, expect, test } from 'vitest'
import { babel, chain, walkers, webhooks } from '../../bench/type-programs.js'
import { compilers, node, scratch } from '../support/programs.js'

describe('the compiler’s work', () => {
  test.each([
    ['20 methods', chain(20), 22_000],
    ['200 methods', chain(200), 190_000],
    ['events, as pairs', webhooks['a union of pairs'], 90_000],
    ['events, by a type parameter', webhooks['a type parameter'], 175_000],
    ['events, as two unions', webhooks['two unrelated unions'], 95_000],
    ['ESTree', walkers.polydispatch, 70_000],
    ['Babel, a guard', babel['a guard'], 70_000],
    ['Babel, every kind', babel['every kind, exhaustive'], 230_000],
    ['Babel, every kind, with no ties', babel['every kind, unambiguous'], 230_000],
  ])('%s', (_, lines, budget) => {
    const folder = scratch('type-budget', { 'main.ts': lines.join('\n') }, { types: [], noEmit: true })
    const [old, current] = compilers.map(([, tsc]) => node([tsc, '-p', folder, '--extendedDiagnostics']))
    expect([old.status, current.status], old.stdout + current.stdout).toEqual([0, 0])
    expect(Number(/Instantiations:\s+(\d+)/.exec(old.stdout)[1])).toBeLessThan(budget)
  })
})
