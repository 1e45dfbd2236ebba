// Patterns with parts.
import { type } from 'arktype'
import { checked, dispatch, t } from 'polydispatch'
import { z } from 'zod'
import { fail, mixed, pick, random, range } from '../support.js'

export const shapeTest = {
  name: 'pattern.test on a shape with an array',
  inputs: mixed(
    () => [{ id: pick([1, 2, 3, 4, 0.5]), name: 'tea', tags: range(random(6)).map(() => (random(20) ? 'tag' : 0)) }],
    4096,
  ),
  hand: () => (item) => {
    if (typeof item !== 'object' || item === null || !Number.isInteger(item.id) || typeof item.name !== 'string')
      return false
    const { tags } = item
    if (!Array.isArray(tags)) return false
    for (let index = 0; index < tags.length; index++) if (typeof tags[index] !== 'string') return false
    return true
  },
  polydispatch() {
    const item = t.of({ id: t.integer, name: t.string, tags: t.array(t.string) })
    return (value) => item.test(value)
  },
  arktype() {
    const item = type({ id: 'number.integer', name: 'string', tags: 'string[]' })
    return (value) => item.allows(value)
  },
}

const treeOf = (depth) => ({ value: random(9), children: range(depth ? random(4) : 0).map(() => treeOf(depth - 1)) })

export const lazyTree = {
  name: 'a t.lazy tree',
  allocates: true,
  inputs: mixed(() => [treeOf(4)], 2048),
  hand() {
    const isTree = (node) => {
      if (typeof node !== 'object' || node === null || typeof node.value !== 'number' || !Array.isArray(node.children))
        return false
      for (let index = 0; index < node.children.length; index++) if (!isTree(node.children[index])) return false
      return true
    }
    return (tree) => (isTree(tree) ? tree.value : fail())
  },
  polydispatch: () => checked([t.lazy((self) => ({ value: t.number, children: t.array(self) }))], (tree) => tree.value),
  zod() {
    const tree = z.object({ value: z.number(), children: z.array(z.lazy(() => tree)) })
    const schema = z.compile(tree)
    return (value) => schema.parse(value).value
  },
}

export const taggedTuples = {
  name: 'tagged tuples',
  inputs: mixed(() => [
    pick([
      ['add', random(9), random(9)],
      ['mul', random(9), random(9)],
      ['neg', random(9)],
      ['len', 'text'],
    ]),
  ]),
  hand: () => (form) => {
    if (!Array.isArray(form)) fail()
    const isPair = () => form.length === 3 && typeof form[1] === 'number' && typeof form[2] === 'number'
    switch (form[0]) {
      case 'add':
        return isPair() ? form[1] + form[2] : fail()
      case 'mul':
        return isPair() ? form[1] * form[2] : fail()
      case 'neg':
        return form.length === 2 && typeof form[1] === 'number' ? 9 - form[1] : fail()
      case 'len':
        return form.length === 2 && typeof form[1] === 'string' ? form[1].length : fail()
      default:
        return fail()
    }
  },
  polydispatch: () =>
    dispatch('evaluate')
      .register([['add', t.number, t.number]], (form) => form[1] + form[2])
      .register([['mul', t.number, t.number]], (form) => form[1] * form[2])
      .register([['neg', t.number]], (form) => 9 - form[1])
      .register([['len', t.string]], (form) => form[1].length),
}
