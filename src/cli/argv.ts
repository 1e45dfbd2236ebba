// `parseArgs` from `node:util` refuses negative numbers, so the words are read here.

import { didYouMean, show, tidy } from '../base/show.js'
import { isString, remember } from '../base/values.js'
import { takesAbsence } from '../pattern/absence.js'
import { type Node, whenGiven } from '../pattern/node.js'
import { holdsSecret } from '../pattern/secret.js'
import { valuesOf } from '../pattern/terms.js'
import type { Method } from '../resolve/method.js'
import { structureOf } from '../schema/structure.js'
import type { Input } from '../text/gather.js'
import { spellingsOf } from '../text/keys.js'
import { Repeated } from '../text/gathered.js'
import { readBoolean } from '../text/read/scalars.js'
import { Refusal } from '../syntax/refusal.js'

/** `--dry-run` for `dryRun` or `dry_run`. */
export const optionFor = (name: string): string =>
  `--${name
    .replace(/([\p{Ll}\d])(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1$3-$2$4')
    .replace(/[_\s]/g, '-')
    .toLowerCase()}`

export function isFlag(node: Node): boolean {
  const given = whenGiven(node)
  const values = valuesOf((given.kind === 'schema' && structureOf(given.schema)) || given)
  return !!values?.every((value) => typeof value === 'boolean' || (value === undefined && values.length > 1))
}

interface Option {
  /** Its parameter's. */
  readonly name: string
  /** In every overload that has it. */
  readonly isFlag: boolean
}

/** The options of some methods, under each exact spelling. */
export function optionsOf(methods: readonly Method[]): Map<string, Option> {
  const options = new Map<string, Option>()
  for (const { name, node } of methods.flatMap(({ parameters }) => parameters)) {
    if (name === undefined) continue
    const option = { name, isFlag: isFlag(node) && options.get(`--${name}`)?.isFlag !== false }
    options.set(optionFor(name), option).set(`--${name}`, option)
  }
  return options
}

/** The option that a word spells in another style, if only one parameter fits: `--page_size` for `pageSize`. */
function respelt(options: ReadonlyMap<string, Option>, key: string): Option | undefined {
  if (!key.startsWith('--')) return undefined
  const names = new Set([...options.values()].map(({ name }) => name))
  const [name, other] = spellingsOf(names)(key.slice(2))
  return name === undefined || other ? undefined : options.get(`--${name}`)
}

function gatherOptions(entries: readonly (readonly [name: string, value: string])[]): Input['named'] {
  const values = new Map<string, string[]>()
  for (const [name, value] of entries) remember(values, name, () => []).push(value)
  return new Map([...values].map(([name, items]) => [name, items.length > 1 ? new Repeated(items, true) : items[0]]))
}

export const isOption = (word: string): boolean => /^-(?![\d.]|$)/.test(word)

/**
 * Sorts words into positional and named values. A flag takes `true` or `false` after it as its value, and with
 * `flagsAreGreedy` also `yes`, `0` and the like, which could otherwise be arguments of their own.
 */
export function readArgv(
  words: readonly string[],
  methods: readonly Method[],
  flagsAreGreedy: boolean,
): Input | Refusal {
  const options = optionsOf(methods)
  const positional: string[] = []
  const entries: [string, string][] = []
  const queue = [...words].reverse()
  for (let word = queue.pop(); word !== undefined; word = queue.pop()) {
    if (word === '--') return { positional: positional.concat(queue.reverse()), named: gatherOptions(entries) }
    if (!isOption(word)) {
      positional.push(word)
      continue
    }
    const [key = '', attached] = word.split(/=(.*)/s)
    const positive = key.replace(/^--no-/, '--')
    // An exact `--no-table` is never taken for `notable`.
    const option = options.get(key) ?? (options.has(positive) ? undefined : respelt(options, key))
    const negated = option ?? options.get(positive) ?? respelt(options, positive)
    const next = queue.at(-1)
    if (!option) {
      // `-pPASSWORD` is an option with its value.
      const shown = key[1] !== '-' && methods.some(({ tuple }) => holdsSecret(tuple)) ? key.slice(0, 2) : key
      if (!negated?.isFlag) return new Refusal(`Unknown option ${show(shown)}.${didYouMean(key, [...options.keys()])}`)
      if (attached !== undefined) return new Refusal(`${tidy(key)} takes no value.`)
      entries.push([negated.name, 'false'])
    } else if (attached !== undefined) entries.push([option.name, attached])
    else if (option.isFlag) {
      const isValue =
        next !== undefined &&
        (flagsAreGreedy ? !(readBoolean(next) instanceof Refusal) : /^(?:true|false)$/i.test(next))
      entries.push([option.name, (isValue && queue.pop()) || 'true'])
    } else if (next === undefined || isOption(next)) {
      const spelt = tidy(optionFor(option.name))
      return new Refusal(`${spelt} needs a value. For one that starts with a dash, write ${spelt}=VALUE.`)
    } else entries.push([option.name, queue.pop() ?? next])
  }
  return { positional, named: gatherOptions(entries) }
}

/** For each method with an optional flag where a word that is no boolean stands: the words with that flag left out. */
export function skippingFlags({ positional, named }: Input, methods: readonly Method[]): Input[] {
  const variants = new Map<string, Input>()
  for (const { parameters } of methods) {
    const open = parameters.filter(({ name }) => name === undefined || !named.has(name))
    const words = [...positional]
    const skipped: number[] = []
    for (const [index, { node }] of open.slice(0, -1).entries()) {
      const word = words[index]
      if (!takesAbsence(node) || !isFlag(node) || !isString(word) || !(readBoolean(word) instanceof Refusal)) continue
      words.splice(index, 0, undefined)
      skipped.push(index)
    }
    if (skipped.length) variants.set(`${skipped}`, { positional: words, named })
  }
  // Sorted, so that registration order decides nothing.
  return [...variants].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, input]) => input)
}
