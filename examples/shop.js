// Checked functions, declared once for the server and the command line.
import { checked, dispatch, t } from 'polydispatch'

const stock = [
  { id: 1, name: 'kettle', price: 25 },
  { id: 2, name: 'teapot', price: 18 },
  { id: 3, name: 'tea towel', price: 4 },
]

export const search = checked(
  [
    t.string.named('text').describe('Part of the name').default(''),
    t.number.min(0).named('maxPrice').describe('The most to pay').default(100),
    t.boolean.named('cheapestFirst').describe('Sort by price').default(false),
  ],
  (text, maxPrice, cheapestFirst) =>
    stock
      .filter(({ name, price }) => name.includes(text) && price <= maxPrice)
      .sort((a, b) => (cheapestFirst ? a.price - b.price : 0)),
  { description: 'List what is in stock' },
)

export const find = dispatch('find')
  .register([t.integer.named('item')], (id) => stock.find((item) => item.id === id) ?? null, {
    description: 'Look an item up by its id',
  })
  .register([t.string.named('item')], (name) => stock.find((item) => item.name === name) ?? null, {
    description: 'Look an item up by its name',
  })

export const count = checked(
  [t.integer.min(-1e6).max(1e6).named('from'), t.integer.min(-1e6).max(1e6).named('to')],
  (from, to) => Array.from({ length: to - from + 1 }, (_, step) => from + step).join('\n'),
  { when: [(from, to) => from <= to, 'from <= to'], description: 'Print shelf numbers' },
)
