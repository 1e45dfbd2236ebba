// What programs import, for measuring what that adds to a bundle.

export const mini = {
  'a union of tags, with a fallback': `import * as t from 'polydispatch/mini'
    export const area = t.dispatch('area')
      .register([{ kind: 'circle' }], ({ r }) => Math.PI * r * r)
      .register([{ kind: 'square' }], ({ side }) => side * side)
      .fallback(() => 0)`,
  '`singledispatch` on classes and primitives': `import { singledispatch } from 'polydispatch/mini'
    export const show = singledispatch(String).register(Date, (date) => date.toJSON()).register(Number, (n) => n.toFixed())`,
  'ranges, a union, an array and a default': `import * as t from 'polydispatch/mini'
    export const page = t.dispatch('page').register(
      [t.array(t.union(t.string, t.number)), t.withDefault(t.max(t.min(t.integer, 1), 99), 1)],
      (items, n) => items[n],
    )`,
  'every export': "export * from 'polydispatch/mini'",
}

export const main = "export { dispatch, t } from 'polydispatch'"
