// A transcript is a file of inputs and all that came of them, to be read in review.
// After a change that is meant: npx vitest run --project behaviour --update, and read the difference.
import { fileURLToPath } from 'node:url'
import { inspect } from 'node:util'
import { expect } from 'vitest'

export const printed = (value) =>
  inspect(value, { depth: null, breakLength: Number.POSITIVE_INFINITY, compact: true, maxStringLength: 80 })

const failure = (error) => `${error.name}: ${error.message}`

/** A call's result, or its error, as text. */
export function attempt(call, print = printed) {
  try {
    return print(call())
  } catch (error) {
    return failure(error)
  }
}

const asParagraph = (value) => (typeof value === 'string' && value.includes('\n') ? value : printed(value))

export const attemptAwaited = (call) => Promise.resolve().then(call).then(asParagraph, failure)

/** `entries` are pairs of an input and its outcome. */
export function expectTranscript(name, entries) {
  const lines = entries.map(([input, outcome]) =>
    outcome.includes('\n') ? `${input} →\n${outcome.trimEnd().replace(/^(?=.)/gm, '    ')}` : `${input} → ${outcome}`,
  )
  const file = fileURLToPath(new URL(`../transcripts/${name}.txt`, import.meta.url))
  return expect(`${lines.join('\n')}\n`).toMatchFileSnapshot(file)
}

/** Runs each of some named calls, in turn. */
export async function expectOutcomes(name, calls) {
  const entries = []
  for (const [input, call] of Object.entries(calls)) entries.push([input, await attemptAwaited(call)])
  await expectTranscript(name, entries)
}
