import { type Callable, isFunction, times } from '../base/values.js'
import { Memo } from '../pattern/memo.js'
import { ANY, itemAt } from '../pattern/node.js'
import { prepare } from '../pattern/prepare.js'
import { has, OPAQUE, PREPARED } from '../pattern/traits.js'
import { checkConverted } from '../resolve/call.js'
import { type Host, lengthOf, type Outcome } from './plan.js'

type Change = (value: unknown) => unknown

/** A closure that carries an outcome out. Short calls get one that builds no array. */
export function finisher(host: Host, outcome: Outcome): Callable {
  const target = host.targetOf(outcome)
  if (target) return target
  const { name } = host.snapshot
  const [winner, tie] = outcome.winners
  const general: Callable = function (...args) {
    return host.finish(outcome, this, args)
  }
  if (!winner || tie || outcome.usesMemo) return general
  const { method, converters } = winner
  const { body, tuple } = method
  if (method.isWrap) {
    if (converters.length || has(tuple, PREPARED)) return general
    const context = host.contextOf(method, outcome.count)
    return function (...args) {
      return body.call(this, context(this), ...args)
    }
  }
  const changes = times(lengthOf(method, outcome.count), (index): Change | undefined => {
    const node = itemAt(tuple, index) ?? ANY
    const converter = converters[index]
    if (converter && (has(node, PREPARED) || has(converter.to, OPAQUE))) return general
    if (converter) {
      const { convert, to } = converter
      const sort = to.kind === 'type' && to.name !== 'object' && to.name
      return (value) => {
        const result = convert(value)
        return typeof result === sort ? result : checkConverted(to, result, name)
      }
    }
    if (!has(node, PREPARED)) return undefined
    const preset = node.kind === 'optional' && !has(node.inner, PREPARED) ? node.preset : undefined
    return preset && !isFunction(preset.value)
      ? (value) => (value === undefined ? preset.value : value)
      : (value) => prepare(node, value, new Memo(name), true)
  })
  const [first, second, third] = changes
  const { length } = changes
  if (length > 3 || changes.includes(general)) return general
  return function (a, b, c) {
    const x = first ? first(a) : a
    if (length === 1) return body.call(this, x)
    const y = second ? second(b) : b
    return length === 2 ? body.call(this, x, y) : body.call(this, x, y, third ? third(c) : c)
  }
}
