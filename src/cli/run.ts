import { inspect } from 'node:util'
import { LimitError, type Mismatch, type NoMatchError } from '../base/errors.js'
import { didYouMean, show, tidy } from '../base/show.js'
import { mustBe, needOptions, needString } from '../base/validate.js'
import { isArray, isObject, isString } from '../base/values.js'
import { type Core, coreOf } from '../generic/core.js'
import { describeMismatch } from '../resolve/diagnose.js'
import { toJson } from '../text/json.js'
import { carryOut, type Selection, select } from '../text/select.js'
import { Refusal } from '../text/syntax/refusal.js'
import type { AnyGeneric } from '../types/contract.js'
import { optionFor, optionsOf, readArgv } from './argv.js'
import { commandHelp, overviewHelp, type Row } from './help.js'

interface RunOptions {
  /** The words after the script's name. The default is `process.argv.slice(2)`. */
  readonly argv?: readonly string[] | undefined
  /** The program's name in help and errors. The default is the script's file name. */
  readonly name?: string | undefined
  /** What `--version` prints. */
  readonly version?: string | undefined
}

/** What to print and exit with. Only code 0 goes to standard output. */
type Ending = readonly [code: number, text: string | undefined]

const usageError = (command: string, problems: readonly string[]): Ending => [
  2,
  `${problems.map((line) => `${command}: ${line}\n`).join('')}Try '${command} --help'.`,
]

const builtInOptions = (version: string | undefined): Row[] => [
  ['-h, --help', 'Show this help'],
  ...(version === undefined ? [] : [['--version', 'Show the version'] as const]),
]

function problemsIn(error: NoMatchError | LimitError): string[] {
  if (error.code === 'LIMIT_EXCEEDED') return [error.message]
  const asOption = (mismatch: Mismatch): string =>
    describeMismatch(mismatch.name === undefined ? mismatch : { ...mismatch, name: optionFor(mismatch.name) })
  const problems = error.candidates[0]?.mismatches.slice(0, 20).map(asOption) ?? []
  return problems.length ? problems : ['These arguments fit no usage.']
}

function selectFor(core: Core, words: readonly string[], flagsAreGreedy: boolean): Selection | Refusal {
  try {
    const input = readArgv(words, core.runner.snapshot.methods(), flagsAreGreedy)
    return input instanceof Refusal ? input : select(core, undefined, input)
  } catch (error) {
    if (error instanceof LimitError) return { error }
    throw error
  }
}

enum Fit {
  None,
  WrapOnly,
  Full,
}

const fitOf = (selection: Selection): Fit =>
  'error' in selection ? Fit.None : selection.refusal ? Fit.WrapOnly : Fit.Full

async function runCommand(core: Core, command: string, words: readonly string[], version?: string): Promise<Ending> {
  const methods = core.runner.snapshot.methods()
  const own = optionsOf(methods)
  const options = words
    .slice(0, words.includes('--') ? words.indexOf('--') : undefined)
    .filter((word) => !own.has(word))
  if (options.includes('--help') || options.includes('-h'))
    return [0, commandHelp(command, methods, builtInOptions(version))]
  if (version !== undefined && options.includes('--version')) return [0, version]

  const first = selectFor(core, words, false)
  if (first instanceof Refusal) return usageError(command, [first.cause])
  const second = fitOf(first) === Fit.Full ? first : selectFor(core, words, true)
  const ending = await carryOut(second instanceof Refusal || fitOf(second) <= fitOf(first) ? first : second)
  if ('error' in ending) return usageError(command, problemsIn(ending.error))
  const { result } = ending
  return [0, result === undefined || isString(result) ? result : toJson(result, 2)]
}

function runProgram(
  commands: Map<string, Core>,
  name: string,
  words: readonly string[],
  version?: string,
): Ending | Promise<Ending> {
  const [first, ...others] = words
  const core = first === undefined ? undefined : commands.get(first)
  if (core) return runCommand(core, `${name} ${first}`, others, version)
  if (first === '--version' && version !== undefined) return [0, version]
  if (first !== undefined && first !== '--help' && first !== '-h') {
    return usageError(name, [`Unknown command ${show(first)}.${didYouMean(first, [...commands.keys()])}`])
  }
  const summaryOf = ({ runner }: Core): string =>
    runner.snapshot.methods().find(({ description }) => description)?.description ?? ''
  const rows = [...commands].map(([command, each]): Row => [command, summaryOf(each)])
  return [first === undefined ? 2 : 0, overviewHelp(name, rows, builtInOptions(version))]
}

/** Writes a line and waits for it. A reader that has gone away, as `head` does, is no failure. */
function print(stream: NodeJS.WriteStream, text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const settle = (error?: NodeJS.ErrnoException | null): void => {
      // After a failed write the stream still emits the error, which needs its listener.
      if (!error) stream.off('error', settle)
      if (error && error.code !== 'EPIPE') reject(error)
      else resolve()
    }
    stream.once('error', settle)
    stream.write(text.endsWith('\n') ? text : `${text}\n`, settle)
    // A replaced `write` may never call back.
    if (!stream.writableLength && !stream.errored) setImmediate(settle)
  })
}

/**
 * Runs a generic, or one of several named ones, as a command line. It resolves to the exit code, and also sets
 * `process.exitCode`: 0 for success, 2 for a usage error, and 1 if the implementation throws.
 * @example
 * const add = checked([t.number.named('a'), t.number.named('b')], (a, b) => a + b)
 * await run({ add }, { name: 'calc' }) // calc add 3 --b -4
 */
export async function run(
  target: AnyGeneric | Readonly<Record<string, AnyGeneric>>,
  options?: RunOptions,
): Promise<number> {
  const { argv = process.argv.slice(2), ...settings } = needOptions(options, ['argv', 'name', 'version'])
  if (!isArray(argv) || !argv.every(isString)) mustBe('argv', 'an array of strings', argv)
  const name = tidy(needString(settings.name ?? process.argv[1]?.split(/[\\/]/).at(-1) ?? 'program', 'name'))
  const version = settings.version === undefined ? undefined : needString(settings.version, 'version')
  const program = isObject(target)
    ? new Map(Object.entries(target).map(([command, generic]) => [command, coreOf(generic)]))
    : coreOf(target)

  let ending: Ending
  try {
    ending = await (program instanceof Map
      ? runProgram(program, name, argv, version)
      : runCommand(program, name, argv, version))
  } catch (error) {
    ending = [1, inspect(error)]
  }
  const [code, text] = ending
  if (text !== undefined) await print(code ? process.stderr : process.stdout, text)
  process.exitCode = code
  return code
}
