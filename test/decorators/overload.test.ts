// The decorators are applied by hand here. test/built has them go through the compilers.
import { checked, configure, DefinitionError, dispatch, t } from 'polydispatch'
import { byName, overload } from 'polydispatch/decorators'
import { describe, expect, onTestFinished, test } from 'vitest'
import { always } from '../support/helpers.js'
import { expectOutcomes } from '../support/transcript.js'

/** Applies a standard decorator, and gives what each instance must run. */
function decorate(Class, name, decorator, more = {}) {
  const initialisers = []
  decorator(Class.prototype[name], { kind: 'method', name, addInitializer: (run) => initialisers.push(run), ...more })
  return (instance) => {
    for (const run of initialisers) run.call(instance)
    return instance
  }
}

const decorateLegacy = (target, key, decorator) => decorator(target, key, Object.getOwnPropertyDescriptor(target, key))

test('finds its class though another decorator has replaced the method', () => {
  class Base {
    show() {
      return 'other'
    }
    showText() {
      return 'base'
    }
  }
  class Derived extends Base {
    showText() {
      return 'derived'
    }
  }
  const initialisers = [
    [Base, t.string],
    [Derived, t.number],
  ].map(([Class, pattern]) => {
    const initialise = decorate(Class, 'showText', overload('show', [pattern]))
    const inner = Class.prototype.showText
    Class.prototype.showText = () => `<${inner()}>`
    return initialise
  })
  const derived = initialisers[1](initialisers[0](new Derived()))
  expect(always(() => [new Base().show('a'), new Base().show(1), derived.show('a'), derived.show(1)])).toEqual([
    '<base>',
    'other',
    '<derived>',
    '<derived>',
  ])
})

test('lets an ordinary override in between have its say, and a subclass its own fallback', () => {
  class Base {
    show(_value) {
      return 'other'
    }
    showText() {
      return 'text'
    }
  }
  decorateLegacy(Base.prototype, 'showText', overload('show', [t.string]))
  class Middle extends Base {
    show(value) {
      return `[${super.show(value)}]`
    }
  }
  class Top extends Middle {
    showOne() {
      return 'one'
    }
  }
  class Own extends Base {
    show() {
      return 'own'
    }
    showOne() {
      return 'one'
    }
  }
  for (const Class of [Top, Own]) decorateLegacy(Class.prototype, 'showOne', overload('show', [1]))
  expect([new Top(), new Own()].map((each) => [1, 'a', null].map((value) => each.show(value)))).toEqual([
    ['one', '[text]', '[other]'],
    ['one', 'text', 'own'],
  ])
  expect([Base.prototype.show.name, Base.prototype.show.length, Object.keys(Base.prototype)]).toEqual(['show', 1, []])
})

test('a static overload works apart from its class, and takes options', () => {
  const Parser = { parse: () => 'other', parseWord: (word) => word }
  decorateLegacy(Parser, 'parseWord', overload('parse', [t.string.named('word')], { when: (word) => word !== '' }))
  const { parse } = Parser
  expect([parse('a'), parse(''), byName(Parser, 'parse', [t.string.named('word')])({ word: 'b' })]).toEqual([
    'a',
    'other',
    'b',
  ])
  expect(() => byName(Parser, 'parse', [t.string.named('text')])).toThrow('no signature parse(text: string)')
  expect(() => byName(Parser, 'parseWord', [])).toThrow(DefinitionError)
})

test('checked takes the experimental form', () => {
  const target = { twice: (n) => 2 * n }
  expect(decorateLegacy(target, 'twice', checked([t.number.default(4)])).value()).toBe(8)
})

test.each([
  () => overload(1, []),
  () => overload('show', 'not a signature'),
  () => overload('show', [], { priorty: 1 }),
  () => overload('show', [])(undefined, { kind: 'field', name: 'size' }),
  () => overload('show', [])(String, { kind: 'method', name: '#own', private: true }),
  () => decorateLegacy({ show: String }, 'show', overload('show', [])),
  () => decorateLegacy({ size: 1 }, 'size', overload('show', [])),
])('refuses a bad definition where it is written (%#)', (define) => {
  expect(define).toThrow(DefinitionError)
})

const classWith = (...keys) => {
  const Class = class {}
  for (const key of keys) Class.prototype[key] = () => String(key)
  return Class
}

test('a parent gets its overloads, in the order declared, before a child’s initialisers run', () => {
  const Base = classWith('second', 'first', 'show')
  class Derived extends Base {
    own() {}
  }
  decorate(Base, 'first', overload('show', [1]))
  decorate(Base, 'first', overload('show', [2]))
  decorate(Base, 'second', overload('show', [3]))
  const { show } = decorate(Derived, 'own', overload('show', [4]))(new Derived())
  expect(show.methods.map(({ signature }) => signature)).toEqual([1, 2, 3, 4].map((n) => `show(${n})`))
  Base.prototype.show.fallback(() => 'changed')
  expect([show(2), show(5), new Base().show(4)]).toEqual(['first', 'changed', 'changed'])
})

test('metadata says which class a replaced method is of', () => {
  const Base = classWith('text', 'show')
  const metadata = {}
  class Derived extends Base {
    static [Symbol.for('Symbol.metadata')] = metadata
    static [Symbol.species] = Base
    text() {}
  }
  const initialise = decorate(Derived, 'text', overload('show', [t.string]), { metadata })
  Derived.prototype.text = () => 'replaced'
  expect([initialise(new Derived()).show('a'), new Base().show('a')]).toEqual(['replaced', 'show'])
})

test('a static method and a symbol can be overloaded, and the result replaced', () => {
  const name = Symbol('show')
  const Class = Object.assign(class {}, { text: () => 'text' })
  decorate(Class, 'text', (_, context) => overload(name, [t.string])(Class.text, context), { static: true })(Class)
  expect(Class[name]('a')).toBe('text')
  expect(Object.getOwnPropertyDescriptor(Class, name)).toMatchObject({
    writable: true,
    configurable: true,
    enumerable: false,
  })
})

test('an overload is called on its receiver with no generated code too', () => {
  configure({ codegen: false })
  onTestFinished(() => configure({ codegen: true }))
  const owner = Object.assign(Object.create(null), { text: () => 'own' })
  decorateLegacy(owner, 'text', overload('show', [t.string]))
  expect([owner.show.call(undefined, 'a'), owner.show.call({ text: () => 'other' }, 'a')]).toEqual(['own', 'other'])
})

test('what cannot be decorated says why', () => {
  const on = (key, more) => () => decorate(classWith(key), key, overload('show', []), more)
  const target = {
    f: dispatch()
      .register([t.any.named('a')], () => 1)
      .register([], () => 2),
  }
  return expectOutcomes('decorators', {
    'a field': on('text', { kind: 'field' }),
    'a private method': on('#text', { private: true }),
    'the fallback': on('show'),
    'a name that is a number': () => overload(1, []),
    'byName on a number': () => byName(1, 'toFixed', []),
    'byName with one of its signatures': () => byName(target, 'f', [t.any.named('a')])({ a: 0 }),
    'byName with another': () => byName(target, 'f', [t.any.named('b')]),
  })
})

describe('beside other decorators', () => {
  const printer = () =>
    class {
      label = 'mine'
      show(value) {
        return `${this.label} ${value}`
      }
      showText() {
        return `${this.label} text`
      }
    }

  test('stays bound when a legacy decorator has made the fallback a getter', () => {
    const Printer = printer()
    const { show } = Printer.prototype
    Object.defineProperty(Printer.prototype, 'show', {
      configurable: true,
      get() {
        return this === Printer.prototype ? show : show.bind(this)
      },
    })
    decorateLegacy(Printer.prototype, 'showText', overload('show', [t.string]))
    const [one, other] = [new Printer(), new Printer()]
    const loose = one.show
    expect([loose('a'), loose(1), loose === one.show]).toEqual(['mine text', 'mine 1', true])
    expect(Printer.prototype.show.call({ label: 'lent' }, 1)).toBe('lent 1')
    other.show = () => 'replaced'
    expect([other.show('a'), one.show('a')]).toEqual(['replaced', 'mine text'])
  })

  test('dispatches on a first instance that has bound the fallback, and refuses one that has copied it', () => {
    const first = (copy) => {
      const Printer = printer()
      const initialise = decorate(Printer, 'showText', overload('show', [t.string]))
      const instance = new Printer()
      instance.show = copy(instance)
      return initialise(instance)
    }
    const { show } = first((instance) => instance.show.bind(instance))
    expect([show('a'), show(1)]).toEqual(['mine text', 'mine 1'])
    expect(() => first(() => () => 'copy')).toThrow('A decorator copied this method to the first instance')
  })

  test('a legacy check on the fallback leaves the overloads alone', () => {
    const { prototype } = printer()
    decorateLegacy(prototype, 'showText', overload('show', [t.string]))
    Object.defineProperty(prototype, 'show', decorateLegacy(prototype, 'show', checked([t.integer])))
    const instance = new prototype.constructor()
    expect([instance.show('a'), instance.show(1)]).toEqual(['mine text', 'mine 1'])
    expect(() => instance.show(0.5)).toThrow('expected integer')
  })
})
