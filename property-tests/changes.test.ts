import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { configure, plugin } from 'polydispatch'
import { afterEach, expect, test } from 'vitest'
import * as model from './support/model.js'
import { build, fallbackNamed, install, outcomeOf, scenes, settings, signatureOf } from './support/tables.js'

afterEach(() => configure({ codegen: true }))

/** Generics and plugins, kept as plain lists beside the real ones. */
class World {
  serial = 0
  plugins = []

  constructor(options) {
    this.options = options
    this.generics = [{ real: build(options), own: [], fallbacks: [] }]
  }

  at = (index) => this.generics[index % this.generics.length]

  tableOf(generic) {
    const inherited = generic.parent ? this.tableOf(generic.parent) : { methods: [] }
    const stack = [...inherited.methods, ...generic.own]
    const methods = stack.filter(
      (method, index) => !stack.slice(index + 1).some((later) => model.isDuplicate(later, method)),
    )
    return {
      ...this.options,
      methods: methods.sort((a, b) => a.order - b.order),
      fallback: generic.fallbacks.at(-1)?.id ?? inherited.fallback,
    }
  }

  /** Returns the code of the error that the change should get, if any. */
  add(generic, method, replace, owner) {
    if (generic.isFrozen) return 'INVALID_DEFINITION'
    const twins = generic.own.filter((other) => model.isDuplicate(other, method))
    if (twins.length && !replace) return 'DUPLICATE_SIGNATURE'
    const kept = owner ? generic.own : generic.own.filter((other) => !twins.includes(other))
    generic.own = [...kept, { ...method, owner, order: twins.at(-1)?.order ?? method.id }]
    return undefined
  }

  expectError(run, code) {
    expect(outcomeOf(() => void run())).toBe(code)
  }

  register({ target, method, replace }) {
    const numbered = { ...method, id: this.serial++ }
    this.expectError(
      () => install(this.at(target).real, numbered, replace),
      this.add(this.at(target), numbered, replace),
    )
  }

  unregister({ target, method }) {
    const generic = this.at(target)
    const kept = generic.own.filter((other) => !model.hasSameSignature(other, method))
    const expected = generic.isFrozen ? 'INVALID_DEFINITION' : kept.length < generic.own.length
    expect(outcomeOf(() => generic.real.unregister(signatureOf(method)))).toBe(expected)
    if (!generic.isFrozen) generic.own = kept
  }

  fallback({ target }) {
    const generic = this.at(target)
    const id = `fallback ${this.serial++}`
    this.expectError(
      () => generic.real.fallback(fallbackNamed(id)),
      generic.isFrozen ? 'INVALID_DEFINITION' : undefined,
    )
    if (!generic.isFrozen) generic.fallbacks = [{ id }]
  }

  extend({ target }) {
    this.generics.push({ real: this.at(target).real.extend(), parent: this.at(target), own: [], fallbacks: [] })
  }

  freeze({ target }) {
    this.at(target).real.freeze()
    this.at(target).isFrozen = true
  }

  install({ parts, replace }) {
    const owner = { touched: parts.map(({ target }) => this.at(target)) }
    const methods = parts.map(({ method }) => ({ ...method, id: this.serial++ }))
    const codes = parts.map((part, index) => this.add(owner.touched[index], methods[index], part.replace, owner))
    const code = codes.find(Boolean)
    const id = `fallback ${this.serial++}`
    if (code) this.remove(owner)
    else if (replace) owner.touched[0].fallbacks.push({ id, owner })
    const setup = (on) => {
      for (const [index, part] of parts.entries()) install(on(this.at(part.target).real), methods[index], part.replace)
      if (replace) on(this.at(parts[0].target).real).fallback(fallbackNamed(id))
    }
    this.expectError(() => this.plugins.push(Object.assign(owner, { real: plugin('p', setup) })), code)
  }

  dispose({ target }) {
    const owner = this.plugins[target % this.plugins.length]
    if (!owner) return
    const isRefused = owner.touched.some(({ isFrozen }) => isFrozen)
    this.expectError(owner.real.dispose, isRefused ? 'INVALID_DEFINITION' : undefined)
    if (!isRefused) this.remove(owner)
  }

  remove(owner) {
    for (const generic of owner.touched.splice(0)) {
      generic.own = generic.own.filter((method) => method.owner !== owner)
      generic.fallbacks = generic.fallbacks.filter((fallback) => fallback.owner !== owner)
    }
  }

  check(calls, repeats) {
    for (const generic of this.generics) {
      const table = this.tableOf(generic)
      const fresh = build(table)
      expect(generic.real.methods.length).toBe(table.methods.length)
      for (const args of calls) {
        const expected = model.call(table, args)
        expect(outcomeOf(() => fresh(...args))).toEqual(expected)
        for (let repeat = 0; repeat < repeats; repeat++) {
          const outcome = outcomeOf(() => generic.real(...args))
          if (!isDeepStrictEqual(outcome, expected)) expect(outcome).toEqual(expected)
        }
      }
    }
  }
}

const kinds = [
  'register',
  'register',
  'register',
  'unregister',
  'install',
  'install',
  'dispose',
  'dispose',
  'extend',
  'fallback',
]

const histories = scenes((anyMethod, args) =>
  fc.array(anyMethod, { minLength: 2, maxLength: 5 }).chain((pool) => {
    const part = { target: fc.nat(5), method: fc.constantFrom(...pool), replace: fc.boolean() }
    const change = fc.record({
      kind: fc.oneof(
        { arbitrary: fc.constantFrom(...kinds), weight: 25 },
        { arbitrary: fc.constant('freeze'), weight: 1 },
      ),
      ...part,
      parts: fc.array(fc.record(part), { minLength: 1, maxLength: 3 }),
      repeats: fc.constantFrom(0, 1, 1, 25),
    })
    return fc.tuple(fc.array(change, { maxLength: 16, size: 'max' }), fc.array(args, { minLength: 2, maxLength: 4 }))
  }),
)

test('after any changes and calls, each answer is that of the model and of a freshly built function', () => {
  fc.assert(
    fc.property(settings, histories, fc.boolean(), (options, [changes, calls], codegen) => {
      configure({ codegen })
      const world = new World(options)
      for (const change of changes) {
        world[change.kind](change)
        if (change.repeats) world.check(calls, change.repeats)
      }
      world.check(calls, 1)
    }),
  )
})
