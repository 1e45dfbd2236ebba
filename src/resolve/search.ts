// Finds the applicable methods that none beats, asking as little as it can. It changes no result: it keeps the user's
// code from running for nothing, and plans small.

import { remember } from '../base/values.js'
import { has, OPAQUE, outlineOf } from '../pattern/traits.js'
import { allHold, type Call, type Match } from './match.js'

interface Rules {
  applies(match: Match): boolean
  beats(a: Match, b: Match): boolean
  /** Stop at the first that is found. */
  readonly wantsOne: boolean
}

const runsUserCode = ({ method }: Match): boolean => !!method.guard || has(method.tuple, OPAQUE)

export function searchUnbeaten(peers: Match[], call: Call, rules: Rules): Match[] {
  // When one will do, a method is tested only once it matters.
  const matches = rules.wantsOne ? peers : peers.filter((match) => allHold(match, call, outlineOf))
  if (matches.length < 2) return matches.filter(rules.applies)
  const answers = new Map<Match, boolean>()
  const applies = (match: Match): boolean => remember(answers, match, () => rules.applies(match))
  const isBeaten = (match: Match, rivals: readonly Match[]): boolean =>
    rivals.some(
      (rival) => rival !== match && answers.get(rival) !== false && rules.beats(rival, match) && applies(rival),
    )
  const structural = matches.filter((match) => !runsUserCode(match))
  const winners: Match[] = []
  for (const match of matches) {
    // The user's code is not asked about a method that has already lost.
    if (runsUserCode(match) && (!allHold(match, call, outlineOf) || isBeaten(match, structural))) continue
    if (applies(match) && !isBeaten(match, winners) && !isBeaten(match, matches)) winners.push(match)
    if (rules.wantsOne && winners.length) break
  }
  return winners
}
