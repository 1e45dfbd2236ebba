import { isFunction } from '../../base/values.js'
import type { Source } from '../../code/source.js'
import { hasNoOtherKeys, matches } from '../../pattern/match.js'
import { isYes, Memo } from '../../pattern/memo.js'
import { isRequired, type Node, type TypeName } from '../../pattern/node.js'
import { prepare } from '../../pattern/prepare.js'
import { has, PREPARED } from '../../pattern/traits.js'
import { checkConverted } from '../../resolve/call.js'
import type { Converter } from '../../resolve/conversion.js'

const typeTests: Partial<Record<TypeName, string>> = {
  finite: 'Number.isFinite(#)',
  integer: 'Number.isInteger(#)',
  array: 'Array.isArray(#)',
  object: 'typeof #==="object"&&#!==null&&!Array.isArray(#)',
}

const typeTest = (name: TypeName, variable: string): string =>
  (typeTests[name] ?? `typeof #==="${name}"`).replaceAll('#', variable)

/** The call's memo, made when first needed. */
export const memoIn = (source: Source): string => `m??=new ${source.call(Memo, source.value(source.functionName))}`

export const answerOf = (source: Source, call: string): string =>
  source.call(isYes, call, source.value(source.functionName))

/** An expression for `matches(node, variable)`. Parts that need the call's memo never come here. */
export function testOf(source: Source, node: Node, variable: string): string {
  const part = (inner: Node): string => `(${testOf(source, inner, variable)})`
  // A function of its own reads the field or item once.
  const tester = (inner: Node): string => source.function('v', `return ${testOf(source, inner, 'v')}`)
  switch (node.kind) {
    case 'any':
      return 'true'
    case 'literal':
      return Number.isNaN(node.value) ? `${variable}!==${variable}` : `${variable}===${source.value(node.value)}`
    case 'type':
      if (node.name === 'iterable') break
      return typeTest(node.name, variable)
    case 'instance':
      return `${variable} instanceof ${source.value(node.of)}`
    case 'bound':
      if (node.on === 'date') break
      return `${typeTest(node.on, variable)}&&${variable}${node.operator}${source.value(node.limit)}`
    case 'predicate':
      return answerOf(source, source.call(node.test, variable))
    case 'shape': {
      const fields = [...node.fields].map(([key, field]) => {
        const name = source.value(key)
        const presence = isRequired(field) && matches(field, undefined) ? `&&${name} in ${variable}` : ''
        return `${presence}&&${tester(field)}(${variable}[${name}])`
      })
      const exactness = node.exact ? `&&${source.call(hasNoOtherKeys, source.value(node), variable)}` : ''
      return typeTest('object', variable) + fields.join('') + exactness
    }
    case 'container': {
      if (node.of !== 'array') break
      const loop = source.function(
        'v',
        `for(let i=0;i<v.length;i++)if(!${tester(node.item)}(v[i]))return false;return true`,
      )
      return `${typeTest('array', variable)}&&${loop}(${variable})`
    }
    case 'union': {
      const values = node.members.flatMap((member) => (member.kind === 'literal' ? [member.value] : []))
      const isLongList = values.length > 16 && values.length === node.members.length
      return isLongList ? `${source.value(new Set(values))}.has(${variable})` : node.members.map(part).join('||')
    }
    case 'and':
      return node.members.map(part).join('&&')
    case 'not':
      return `!${part(node.inner)}`
    case 'optional':
      return `${variable}===undefined||${part(node.inner)}`
    case 'transform':
      return part(node.inner)
    // These gain little from code of their own.
    case 'regexp':
    case 'nonEmpty':
    case 'tuple':
    case 'schema':
    case 'lazy':
      break
    default:
      node satisfies never
  }
  return source.call(matches, source.value(node), variable, source.declare(`new ${source.value(Memo)}`))
}

/** An expression for `prepare(node, variable)`. */
export function preparationOf(source: Source, node: Node, variable: string): string {
  if (!has(node, PREPARED)) return variable
  if (node.kind === 'transform') return source.call(node.apply, preparationOf(source, node.inner, variable))
  if (node.kind === 'optional' && !isFunction(node.preset?.value)) {
    const preset = node.preset?.value
    const filled = preset === undefined ? 'undefined' : preparationOf(source, node.inner, source.value(preset))
    return variable === 'undefined'
      ? filled
      : `${variable}===undefined?${filled}:${preparationOf(source, node.inner, variable)}`
  }
  return source.call(prepare, source.value(node), variable, memoIn(source), 'true')
}

/** The name of a function that converts a value and checks the result. */
export function converterOf(source: Source, { convert, to }: Converter): string {
  const check = source.call(checkConverted, source.value(to), 'v', source.value(source.functionName))
  return source.function('v', `v=${source.call(convert, 'v')};return ${testOf(source, to, 'v')}?v:${check}`)
}
