// Features whose hand-written code is of a kind that the sweep cannot put together.
import { checked, dispatch, t } from 'polydispatch'
import { overload } from 'polydispatch/decorators'
import { casting } from 'polydispatch/text'
import { z } from 'zod'
import { fail, mixed, pick, random, range } from '../support.js'

const words = range(12).map((n) => `word${n}`)
const integerFrom = (text) => (/^-?\d+$/.test(text) ? Number(text) : fail())
const kept = [undefined]

function keep(list) {
  kept[0] = list
  return list.length
}

export const extras = [
  {
    name: 'a transform in an array',
    inputs: mixed(() => [range(random(6)).map(() => pick(words))], 4096),
    hand: () => (list) =>
      keep(Array.isArray(list) ? list.map((word) => (typeof word === 'string' ? word.length : fail())) : fail()),
    polydispatch: () => checked([t.array(t.string.transform((word) => word.length))], keep),
  },
  {
    name: 'defaults in an array of shapes',
    inputs: mixed(() => [range(random(6)).map(() => pick([{ id: 1 }, { id: 2, count: 5 }]))], 4096),
    hand: () => (list) =>
      keep(
        list.map(({ id, count = 1 }) => (typeof id === 'number' && typeof count === 'number' ? { id, count } : fail())),
      ),
    polydispatch: () => checked([t.array({ id: t.number, count: t.number.default(1) })], keep),
  },
  {
    name: 'a rule by name, and a checked result',
    inputs: mixed(() => [50 + random(50), random(50)]),
    hand: () => (a, b) =>
      typeof a === 'number' && typeof b === 'number' && a > b && Number.isInteger(a - b) ? a - b : fail(),
    polydispatch: () =>
      checked([t.number.named('a'), t.number.named('b')], (a, b) => a - b, {
        when: { names: ['a', 'b'], test: ({ a, b }) => a > b },
        returns: t.integer,
      }),
  },
  {
    name: 'forty arguments',
    inputs: mixed(() => range(40).map(() => random(9)), 1024),
    hand:
      () =>
      (...terms) =>
        terms.every((term) => typeof term === 'number') ? terms.length : fail(),
    polydispatch: () => checked([t.rest(t.number)], (...terms) => terms.length),
  },
  {
    name: 'a bare zod schema',
    inputs: mixed(() => [{ id: random(99) }], 4096),
    hand() {
      const schema = z.object({ id: z.number() })
      return (value) => schema.parse(value).id
    },
    polydispatch: () => checked([z.object({ id: z.number() })], ({ id }) => id),
  },
  {
    name: 'an overloaded method',
    inputs: mixed(() => [pick([1, 'ab', null])]),
    hand() {
      const printer = {
        print(value) {
          return typeof value === 'number' ? this.ofNumber(value) : typeof value === 'string' ? this.ofText(value) : 0
        },
        ofNumber: (n) => n,
        ofText: (text) => text.length,
      }
      return (value) => printer.print(value)
    },
    polydispatch() {
      const printer = { print: () => 0, ofNumber: (n) => n, ofText: (text) => text.length }
      // As `experimentalDecorators` applies them.
      overload('print', [t.number])(printer, 'ofNumber', { value: printer.ofNumber })
      overload('print', [t.string])(printer, 'ofText', { value: printer.ofText })
      return (value) => printer.print(value)
    },
  },
  {
    name: 'text: a word among twelve, and an integer',
    inputs: mixed(() => [pick(words), `${random(999)}`]),
    hand() {
      const table = new Map(words.map((word, n) => [word, (count) => count + n]))
      return (word, count) => table.get(word)(integerFrom(count))
    },
    polydispatch: () =>
      casting(
        words.reduce((generic, word, n) => generic.register([word, t.integer], (_, count) => count + n), dispatch()),
      ),
  },
  {
    name: 'text: an integer or a string',
    inputs: mixed(() => [pick([`${random(999)}`, pick(words)])]),
    hand: () => (text) => (/^-?\d+$/.test(text) ? Number(text) : text.length),
    polydispatch: () =>
      casting(
        dispatch()
          .register([t.integer], (n) => n)
          .register([t.string], (text) => text.length),
      ),
  },
  {
    name: 'text: a union, a date and a list',
    inputs: mixed(
      () => [
        pick(['7', 'me']),
        `2024-03-1${random(9)}`,
        range(1 + random(4))
          .map(() => random(99))
          .join(),
      ],
      4096,
    ),
    hand: () => (id, day, list) => {
      const date = /^\d{4}-\d\d-\d\d$/.test(day) ? new Date(day) : fail()
      return (/^\d+$/.test(id) ? Number(id) : 0) + date.getUTCDate() + keep(list.split(',').map(integerFrom))
    },
    polydispatch: () =>
      casting(
        checked(
          [t.union(t.integer, t.string), Date, t.array(t.integer)],
          (id, date, list) => (id === 'me' ? 0 : id) + date.getUTCDate() + keep(list),
        ),
      ),
  },
  {
    name: 'text: URLSearchParams',
    inputs: mixed(() => [new URLSearchParams({ page: random(999), sort: pick(['asc', 'desc']) })], 1024),
    hand: () => (query) => {
      for (const key of query.keys()) if (key !== 'page' && key !== 'sort') fail()
      const sort = query.get('sort')
      return integerFrom(query.get('page')) + (sort === 'asc' || sort === 'desc' ? sort.length : fail())
    },
    polydispatch: () =>
      casting(
        checked([t.integer.named('page'), t.oneOf('asc', 'desc').named('sort')], (page, sort) => page + sort.length),
      ).byName,
  },
  {
    name: 'text: JSON with dates',
    inputs: mixed(
      () => [JSON.stringify(range(1 + random(20)).map((id) => ({ id, at: `2024-03-1${random(9)}` })))],
      512,
    ),
    hand: () => (text) =>
      keep(
        JSON.parse(text).map(({ id, at }) =>
          Number.isInteger(id) && /^\d{4}-\d\d-\d\d$/.test(at) ? { id, at: new Date(at) } : fail(),
        ),
      ),
    polydispatch: () => casting(checked([t.array({ id: t.integer, at: Date })], keep)),
  },
]
