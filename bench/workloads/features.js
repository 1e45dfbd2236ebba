import { checked, dispatch, t } from 'polydispatch'
import typed from 'typed-function'
import { z } from 'zod'
import { fail, mixed, pick, random } from '../support.js'

class Animal {
  legs = 4
}
class Dog extends Animal {}
class Puppy extends Dog {}
const animals = [new Animal(), new Dog(), new Puppy()]

export const nextChain = {
  name: 'a next chain',
  inputs: mixed(() => [pick(animals)]),
  hand() {
    const ofAnimal = (animal) => (animal instanceof Animal ? animal.legs : fail())
    const ofDog = (animal) => (animal instanceof Dog ? ofAnimal(animal) * 2 : ofAnimal(animal))
    return (animal) => (animal instanceof Puppy ? ofDog(animal) + 1 : ofDog(animal))
  },
  polydispatch: () =>
    dispatch('noise')
      .register([Animal], (animal) => animal.legs)
      .wrap([Dog], ({ next }, dog) => next(dog) * 2)
      .wrap([Puppy], ({ next }, puppy) => next(puppy) + 1),
  // It has no next method, but a method can call another by its signature.
  'typed-function'() {
    const own = typed.create()
    own.addTypes(
      [
        { name: 'Puppy', test: (x) => x instanceof Puppy },
        { name: 'Dog', test: (x) => x instanceof Dog },
        { name: 'Animal', test: (x) => x instanceof Animal },
      ],
      'Object',
    )
    return own({
      Animal: (animal) => animal.legs,
      Dog: own.referTo('Animal', (next) => (dog) => next(dog) * 2),
      Puppy: own.referTo('Dog', (next) => (puppy) => next(puppy) + 1),
    })
  },
}

export const checkedCall = {
  name: 'checked, with choices and defaults',
  inputs: mixed(() => [1 + random(999), pick(['photo', 'video', 'all', undefined]), pick([5, 50, undefined])]),
  hand:
    () =>
    (id, kind = 'photo', limit = 20) => {
      if (!Number.isInteger(id) || id < 1) fail()
      if (kind !== 'photo' && kind !== 'video' && kind !== 'all') fail()
      if (!Number.isInteger(limit) || limit < 1 || limit > 100) fail()
      return id + kind.length + limit
    },
  polydispatch: () =>
    checked(
      [
        t.integer.min(1).named('id'),
        t.oneOf('photo', 'video', 'all').named('kind').default('photo'),
        t.integer.min(1).max(100).named('limit').default(20),
      ],
      (id, kind, limit) => id + kind.length + limit,
    ),
  zod: () =>
    z
      .function({
        input: [
          z.int().min(1),
          z.enum(['photo', 'video', 'all']).default('photo'),
          z.int().min(1).max(100).default(20),
        ],
      })
      .implement((id, kind, limit) => id + kind.length + limit),
}
