import { type Callable, isFunction, times } from '../../base/values.js'
import { Memo } from '../../pattern/memo.js'
import { ANY, itemAt, type Node } from '../../pattern/node.js'
import { prepare } from '../../pattern/prepare.js'
import { has, PREPARED } from '../../pattern/traits.js'
import { checkConverted } from '../../resolve/call.js'
import type { Converter } from '../../resolve/conversion.js'
import { type Host, lengthOf, type Outcome } from '../plan/steps.js'
import { testerOf } from './testers.js'

type Change = (value: unknown) => unknown

const unchanged: Change = (value) => value

/** A closure that carries an outcome out. */
export function finisher(host: Host, outcome: Outcome): Callable {
  const target = host.targetOf(outcome)
  if (target) return target
  const { name } = host.snapshot
  const [winner, tie] = outcome.winners
  if (!winner || tie || outcome.usesMemo) {
    return function (...args) {
      return host.finish(outcome, this, args)
    }
  }
  const { method, converters } = winner
  const changes = times(lengthOf(method, outcome.count), (index) => {
    const converter = converters[index]
    const prepared = preparer(itemAt(method.tuple, index) ?? ANY, name)
    return converter ? converting(converter, prepared, name) : prepared
  })
  const body = method.isWrap
    ? withContext(method.body, host.contextOf(method, outcome.count), changes.length)
    : method.body
  return changes.every((change) => change === unchanged) ? body : changing(body, changes)
}

function preparer(node: Node, name: string): Change {
  if (!has(node, PREPARED)) return unchanged
  if (node.kind !== 'optional' || has(node.inner, PREPARED) || isFunction(node.preset?.value)) {
    return (value) => prepare(node, value, new Memo(name), true)
  }
  const preset = node.preset?.value
  return (value) => (value === undefined ? preset : value)
}

function converting({ convert, to }: Converter, then: Change, name: string): Change {
  const fits = testerOf(to, name)
  return (value) => {
    const result = convert(value)
    return then(fits(result) ? result : checkConverted(to, result, name))
  }
}

// Short calls get closures that build no array, and are small enough to inline.

function withContext(body: Callable, context: (receiver: unknown) => object, count: number): Callable {
  if (count === 1) {
    return function (a) {
      return body.call(this, context(this), a)
    }
  }
  return function (...args) {
    return body.call(this, context(this), ...args)
  }
}

function changing(body: Callable, changes: readonly Change[]): Callable {
  const [first = unchanged, second = unchanged, third = unchanged] = changes
  if (changes.length === 1) {
    return function (a) {
      return body.call(this, first(a))
    }
  }
  if (changes.length === 2) {
    return function (a, b) {
      return body.call(this, first(a), second(b))
    }
  }
  if (changes.length === 3) {
    return function (a, b, c) {
      return body.call(this, first(a), second(b), third(c))
    }
  }
  return function (...args) {
    return body.apply(
      this,
      changes.map((change, index) => change(args[index])),
    )
  }
}
