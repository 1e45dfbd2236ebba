// The other properties would pass if nothing were ever compiled. These show that it is, and how.
import fc from 'fast-check'
import { configure, dispatch, t } from 'polydispatch'
import { afterEach, expect, test, vi } from 'vitest'

afterEach(() => {
  vi.unstubAllGlobals()
  configure({ codegen: true })
})

/** The source of every function that is generated while some calls are repeated. */
function sourcesOf(calls) {
  const sources = []
  const construct = (Target, args) => {
    sources.push(args.at(-1))
    return new Target(...args)
  }
  vi.stubGlobal('Function', new Proxy(Function, { construct }))
  for (let round = 0; round < 100; round++) calls()
  vi.unstubAllGlobals()
  return sources
}

const areas = () =>
  dispatch('area')
    .register([{ kind: 'circle', r: t.number }], ({ r }) => r)
    .register([{ kind: 'dot' }], () => 0)
    .register([t.string, t.number.default(1)], (_, n) => n)

test('a hot generic switches on arity and tag, then makes only the tests still open', () => {
  const area = areas()
  const [source, ...later] = sourcesOf(() => [area({ kind: 'circle', r: 1 }), area({ kind: 'dot' }), area('a', 2)])
  expect(later).toEqual([])
  expect(source.replace(/\/\/\d+$/, '')).toMatchInlineSnapshot(`
    ""use strict";return(function(k0,k1,k2,k3){
    const f0=function(a0,a1){let m,x,yes;L:{switch(arguments.length){
    case 1:if(!(typeof a0==="object"&&a0!==null&&!Array.isArray(a0)))break L;var v0=a0["kind"];if(typeof v0==="string")switch(v0){
    case "circle":var v1=a0["r"];if(!(typeof v1==="number"))break L;return k0.call(this,a0);
    case "dot":return k1.call(this,a0);
    }break L;
    case 2:if(!(typeof a0==="string"))break L;if(!(a1===undefined||(typeof a1==="number")))break L;return k2.call(this,a0,a1===undefined?1:a1);
    }}return k3.apply(this,arguments)};
    return f0})(...c.slice(0,256))"
  `)
})

test('with code generation off, it is never tried', () => {
  configure({ codegen: false })
  const area = areas()
  expect(sourcesOf(() => area({ kind: 'dot' }))).toEqual([])
})

test('any text stays text in generated code', () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit: fc.constantFrom(...'"\'`\\\n\u2028#$&{}/*;') }),
  )
  fc.assert(
    fc.property(text, text, text, (name, key, value) => {
      const generic = dispatch(name)
        .register([{ [key]: value }, t.string.min(value).default(value)], (_, second) => second)
        .register([t.when((given) => given === 0, key)], () => key)
      const sources = sourcesOf(() => {
        if (generic({ [key]: value }) !== value || generic({ [key]: value }, value) !== value || generic(0) !== key)
          throw new Error('Wrong result')
      })
      expect(sources.length).toBeGreaterThan(0)
    }),
  )
})
