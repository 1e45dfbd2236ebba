// Generic functions over a JavaScript syntax tree.
import { dispatch, t } from 'polydispatch'

const isFunction = { type: t.oneOf('FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression') }
const named = (name) => ({ type: 'Identifier', name })

/** By type, and by nested shapes that say more than the type. The order of the lines does not matter. */
export const kindOf = dispatch('kindOf')
  .register([t.object], () => undefined)
  .register([isFunction], () => 'functions')
  .register([{ ...isFunction, async: true }], () => 'async functions')
  .register([{ type: t.oneOf('ClassDeclaration', 'ClassExpression') }], () => 'classes')
  .register([{ type: t.oneOf('ForStatement', 'ForInStatement', 'ForOfStatement', 'WhileStatement') }], () => 'loops')
  .register([{ type: 'CallExpression' }], () => 'calls')
  .register([{ type: 'CallExpression', callee: { type: 'MemberExpression' } }], () => 'method calls')
  .register(
    [{ type: 'CallExpression', callee: { type: 'MemberExpression', object: named('console') } }],
    () => 'console calls',
  )
  .register([{ type: 'CallExpression', callee: named('require') }], () => 'imports')
  .register([{ type: 'ImportDeclaration' }], () => 'imports')
  .register([{ type: 'BinaryExpression', operator: t.oneOf('==', '!=') }], () => 'loose comparisons')
  .register([{ type: 'BinaryExpression', operator: t.oneOf('==', '!='), right: { raw: 'null' } }], () => 'null checks')

/** On two arguments: a function's name often comes from its parent. */
export const nameOf = dispatch('nameOf')
  .register([isFunction, t.object], (node) => node.id?.name ?? '(anonymous)')
  .register([isFunction, { type: 'VariableDeclarator', id: named(t.string) }], (_, parent) => parent.id.name)
  .register(
    [isFunction, { type: t.oneOf('Property', 'MethodDefinition'), key: named(t.string) }],
    (_, parent) => parent.key.name,
  )
  .register(
    [isFunction, { type: 'AssignmentExpression', left: { property: named(t.string) } }],
    (_, parent) => parent.left.property.name,
  )

export const childrenOf = dispatch('childrenOf')
  .register([t.any], () => [])
  .register([Array], (items) => items.flatMap((item) => childrenOf(item)))
  .register([{ type: t.string }], (node) => [node])
