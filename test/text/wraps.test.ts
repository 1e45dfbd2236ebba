// A wrap that only passes the call on must change nothing about how input is chosen for, or refused.
import { dispatch, t } from 'polydispatch'
import { handler } from 'polydispatch/http'
import { casting } from 'polydispatch/text'
import { describe, expect, test } from 'vitest'
import { errorOf, traced } from '../support/helpers.js'

const lookup = () =>
  dispatch('lookup')
    .register([t.integer.named('id')], (id) => `id ${id}`)
    .register([t.number.named('price')], (price) => `price ${price}`)
    .register([t.string.named('name')], (name) => `name ${name}`)
    .register([t.integer.named('from'), t.integer.named('to')], (from, to) => `${from} to ${to}`)

const answerTo = async (generic, query) => {
  const response = await handler(generic)(new Request(`http://localhost/?${query}`))
  return [response.status, await response.json()]
}

describe.each([
  ['no wrap', (generic) => generic],
  ['a wrap', traced],
  [
    'two wraps, one async',
    (generic) => traced(generic).wrap([t.rest(t.any)], async ({ next }, ...args) => next(...args), { priority: 2 }),
  ],
])('with %s', (_, wrapped) => {
  test('a named value stays with the method that has its name', async () => {
    const generic = wrapped(lookup())
    expect(await generic.byName({ price: 3 })).toBe('price 3')
    expect(await casting(generic).byName({ price: '3' })).toBe('price 3')
    expect(await answerTo(generic, 'price=3')).toEqual([200, 'price 3'])
    await expect(async () => generic.byName({ id: 'x' })).rejects.toMatchObject({ code: 'NO_MATCH' })
  })

  test.each([
    ['id=x', [['id', 'type']]],
    ['from=x&to=2', [['from', 'type']]],
    [
      'from=1.5',
      [
        ['from', 'type'],
        ['to', 'missing'],
      ],
    ],
    ['id=1&id=2', [['id', 'type']]],
    ['id=1&name=x', [['name', 'extra']]],
  ])('%s gets a 400', async (query, expected) => {
    const [status, { errors }] = await answerTo(wrapped(lookup()), query)
    expect(status).toBe(400)
    expect(errors.map(({ name, reason }) => [name, reason])).toEqual(expected)
  })

  test('an error blames the text as it was typed, and only that', async () => {
    await expect(async () => casting(wrapped(lookup()))('1,5', '2')).rejects.toThrow(
      /signature\.\n {2}lookup\(from: integer, to: integer\)\n {4}from: .*comma is ambiguous.*\n {2}lookup/,
    )
  })

  test('a misspelt name is blamed on a method that has names', () => {
    const { candidates } = errorOf(() => wrapped(lookup()).byName({ from: 1, too: 2 }))
    expect(candidates[0].signature).toBe('lookup(from: integer, to: integer)')
    expect(candidates).toHaveLength(4)
  })
})

describe('a wrap that does more than pass the call on', () => {
  const around = (body) => lookup().wrap([t.rest(t.any)], body, { priority: 1 })

  test('may answer input that no method reads, or mend it', async () => {
    const refusing = around(() => 'closed')
    expect(await answerTo(refusing, 'id=x')).toEqual([200, 'closed'])
    const mending = around(({ next }, id) => next(Number(id.slice(1))))
    expect(await answerTo(mending, 'id=n7')).toEqual([200, 'id 7'])
  })

  test('may turn a value into one of another name', () => {
    const generic = lookup().wrap([t.string.named('name')], ({ next }, name) => next(name.length))
    expect(generic.byName({ name: 'abc' })).toBe('id 3')
    expect(casting(generic).byName({ name: 'abc' })).toBe('id 3')
  })

  test('may give a method a second name', () => {
    const generic = lookup().wrap([t.string.named('title')], ({ next }, title) => next(title))
    expect(generic.byName({ title: 'abc' })).toBe('name abc')
    expect(casting(generic).byName({ title: 'abc' })).toBe('name abc')
  })

  test('may change a value in place, or read text for a method that cannot', () => {
    const generic = dispatch()
      .register([t.of({ state: 'new' }).named('job')], () => 'new')
      .register([t.of({ state: 'ready' }).named('job')], () => 'ready')
      .register([t.when(Number.isInteger).named('id')], () => 'id')
      .wrap([t.object], ({ next }, job) => next(Object.assign(job, { state: 'ready' })), { priority: 1 })
      .wrap([t.integer], ({ next }, id) => next(id), { priority: 1 })
    expect(generic.byName({ job: {} })).toBe('ready')
    expect(['{}', '{"state": "new"}', '7'].map((text) => casting(generic)(text))).toEqual(['ready', 'ready', 'id'])
  })

  test.each([
    ['changed arguments', ({ next }) => next(null)],
    ['added arguments', ({ next }, id) => next(id, null)],
    ['a call of its own', (_, id) => dispatch('lookup').register([t.integer], Number)(id)],
  ])('is itself at fault for %s', async (_, body) => {
    await expect(answerTo(around(body), 'id=x')).rejects.toMatchObject({ code: 'NO_MATCH' })
  })

  test('still reaches the fallback', async () => {
    const generic = traced(lookup()).fallback((value) => `other ${value}`)
    expect(await answerTo(generic, 'id=x')).toEqual([200, 'other x'])
  })
})
