// Strings for a regular expression. fast-check knows few flags and no assertions, so it gets a looser expression, and
// the filter does the rest.
import * as fc from 'fast-check'

const LAST_CODE_POINT = 0x1faff
const MAX_SAMPLED = 64

/** A class that lists some of the characters that a part of an expression matches. */
function listed(part: string, flags: string): string {
  const single = new RegExp(`^(?:${part})$`, flags)
  const members: number[] = []
  for (let point = 0; point <= LAST_CODE_POINT; point = point === 0xd7ff ? 0xe000 : point + 1) {
    if (single.test(String.fromCodePoint(point))) members.push(point)
  }
  const stride = Math.ceil(members.length / MAX_SAMPLED)
  const chosen = members.filter((point, index) => (point > 31 && point < 127) || index % stride === 0)
  return `(?:${chosen.map((point) => String.fromCodePoint(point).replace(/[\^$\\.*+?()[\]{}|/]/, '\\$&')).join('|')})`
}

/** The parts of an expression: a class, an escape, the opening of a lookaround, or one character. */
function partsOf({ source, flags }: RegExp): string[] {
  const parts: string[] = []
  let open = ''
  let depth = 0
  for (const token of source.match(/\\[pP]\{[^}]*\}|\\.|\(\?<?[=!]|./gsu) ?? []) {
    open += token
    if (token === '[' && (flags.includes('v') || !depth)) depth++
    if (token === ']' && depth) depth--
    if (depth) continue
    parts.push(open)
    open = ''
  }
  return parts
}

function withoutAssertions(parts: readonly string[]): string[] {
  const kept: string[] = []
  let depth = 0
  for (const part of parts) {
    if (part.startsWith('(?') || (depth && part === '(')) depth++
    else if (depth && part === ')') depth--
    else if (!depth && !/^\\[bB]$/.test(part)) kept.push(part)
  }
  return kept
}

/** Spells out a Unicode property, a class that has one, or a class that only the `v` flag can read. */
function plainly(part: string, flags: string): string {
  const isHard = /\\[pP]\{/.test(part) || (flags.includes('v') && part[0] === '[')
  return isHard ? listed(part, flags.replace(/[^iuv]/g, '')) : part
}

function loosely(regexp: RegExp): fc.Arbitrary<string> {
  const { flags } = regexp
  const isUnicode = /[uv]/.test(flags)
  const loose = withoutAssertions(partsOf(regexp))
    .map((part) => (isUnicode ? plainly(part, flags) : part))
    .join('')
  try {
    return fc.stringMatching(
      new RegExp(flags.includes('y') ? `^(?:${loose})` : loose, flags.replace(/[^s]/g, '') + (isUnicode ? 'u' : '')),
    )
  } catch {
    // Back-references and the like: only chance is left.
    return fc.string()
  }
}

export function matching(regexp: RegExp): fc.Arbitrary<string> {
  const plain = loosely(regexp)
  const cased = regexp.ignoreCase
    ? fc.oneof(
        plain,
        plain.map((text) => text.toUpperCase()),
        plain.map((text) => text.toLowerCase()),
        fc.mixedCase(plain),
      )
    : plain
  if (!regexp.multiline) return cased
  const line = fc.option(fc.string(), { freq: 2 })
  return fc.tuple(line, cased, line).map((lines) => lines.filter((each) => each !== null).join('\n'))
}
