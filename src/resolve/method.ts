import { ReturnValueError } from '../base/errors.js'
import { didYouMean, show, tidy } from '../base/show.js'
import { byPlugin, mustBe, needFunction, needOptions, needString, refuse } from '../base/validate.js'
import { type Callable, type Fields, isArray, isObject, isThenable, put } from '../base/values.js'
import { testFunction } from '../pattern/match.js'
import { Memo } from '../pattern/memo.js'
import type { Node } from '../pattern/node.js'
import { describePath, expectation, problemsOf } from '../pattern/problems.js'
import { concealed, showUnlessSecret } from '../pattern/secret.js'
import { toNode, toPredicate } from '../pattern/shorthand.js'
import { describeSignature, isSameSignature, type Signature, toSignature } from './signature.js'

/** A condition on all of a call's arguments. */
export interface Guard {
  /** The function that the user wrote, which is the guard's identity. */
  readonly source: Callable
  /** Takes the arguments by position. */
  readonly test: Callable
  readonly label: string
  /** For a rule by name: the parameters that it reads, with their positions. */
  readonly reads?: readonly (readonly [name: string, index: number])[]
}

/** A signature with an implementation. */
export interface Method extends Signature {
  readonly implementation: Callable
  /** The implementation, with any check on its result. */
  readonly body: Callable
  readonly isWrap: boolean
  readonly priority: number
  readonly guard: Guard | undefined
  readonly replaces: boolean
  readonly description: string | undefined
  readonly plugin: string | undefined
  /** Its place in registration order. A replacement takes the place of what it replaces. */
  order: number
  /** When it counts as registered. A reloaded plugin's methods count from when the first version came. */
  since: number
  /** When it came and went (0 until then), so that a call in progress can ignore later changes. */
  added: number
  removed: number
}

const OPTIONS = ['priority', 'when', 'returns', 'replace', 'description']

/** Checks everything given to `register` or `wrap`. */
export function toMethod(
  functionName: string,
  isWrap: boolean,
  plugin: string | undefined,
  patterns: unknown,
  given: unknown,
  options: unknown,
  moreOptions: readonly string[] = [],
): Method {
  const { tuple, parameters, names } = toSignature(patterns)
  const implementation = needFunction(given, 'An implementation')
  const settings = needOptions(options, options === undefined ? OPTIONS : [...OPTIONS, ...moreOptions])
  const { priority = 0, when, returns, replace = false, description } = settings
  if (typeof priority !== 'number' || Number.isNaN(priority)) mustBe('priority', 'a number', priority)
  if (typeof replace !== 'boolean') mustBe('replace', 'a boolean', replace)
  return {
    tuple,
    parameters,
    names,
    implementation,
    body: returns === undefined ? implementation : checkingResult(implementation, toNode(returns), functionName),
    isWrap,
    priority,
    guard: when === undefined ? when : toGuard(when, names, !!tuple.rest),
    replaces: replace,
    description: description === undefined ? description : needString(description, 'description'),
    plugin,
    order: 0,
    since: 0,
    added: 0,
    removed: 0,
  }
}

function toGuard(when: unknown, known: Signature['names'], hasRest: boolean): Guard {
  const rule = isObject(when) ? needOptions(when, ['names', 'test', 'label']) : undefined
  const [given, givenLabel] = rule ? [rule.test, rule.label] : isArray(when) ? when : [when]
  const { test: source, label } = toPredicate(needFunction(given, 'when'), givenLabel)
  if (!rule) return { source, test: source, label }
  const { names } = rule
  if (!isArray(names)) mustBe('when.names', 'an array', names)
  const places = names.map((entry) => {
    const name = needString(entry, 'A name')
    const index = known.indexOf(name)
    return index < 0
      ? refuse(`No parameter is named ${show(name)}.${didYouMean(name, known)}`)
      : ([name, index] as const)
  })
  function test(this: unknown, ...args: unknown[]): unknown {
    const values: Fields = {}
    for (const [name, index] of places)
      put(values, name, hasRest && index === known.length - 1 ? args.slice(index) : args[index])
    return source.call(this, values)
  }
  return { source, test, label, reads: places }
}

function checkingResult(implementation: Callable, returns: Node, functionName: string): Callable {
  const fits = testFunction(returns, functionName)
  const check = (result: unknown): unknown =>
    fits(result) ? result : refuseResult(returns, result, functionName, tidy(functionName))
  return function (...args) {
    const result = implementation.apply(this, args)
    return isThenable(result) ? result.then(check) : check(result)
  }
}

/** Throws for a result that is not what `source` declared. */
export function refuseResult(returns: Node, result: unknown, functionName: string, source: string): never {
  const lines = concealed(problemsOf(returns, result, new Memo(functionName)), [returns]).map(
    ({ path, detail }) => `\n  result${describePath(path)}: ${detail}`,
  )
  throw new ReturnValueError(
    `${source} returned a wrong value.${lines.join('')}`,
    functionName,
    expectation(returns),
    showUnlessSecret(result, [returns]),
  )
}

/** Whether two methods cannot stand side by side. */
export const isSameMethod = (a: Method, b: Method): boolean =>
  a.isWrap === b.isWrap && a.priority === b.priority && a.guard?.source === b.guard?.source && isSameSignature(a, b)

/** A method as messages list it: its signature, then all that sets it apart. */
export const describeMethod = (functionName: string, method: Method): string =>
  (method.isWrap ? 'wrap ' : '') +
  describeSignature(functionName, method) +
  (method.guard ? ` when ${method.guard.label}` : '') +
  (method.priority ? `, priority ${method.priority}` : '') +
  byPlugin(method.plugin)
