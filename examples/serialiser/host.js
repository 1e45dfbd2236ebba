// A serialiser that knows JSON and XML for plain data. Plugins teach it the rest.
import { dispatch, t } from 'polydispatch'

const escapeXml = (text) => `${text}`.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`)

export const scalar = t.union(t.string, t.finite, t.boolean, null)

export const serialise = dispatch('serialise')
  .register(['json', scalar], (_, value) => JSON.stringify(value))
  .register(['xml', scalar], (_, value) => escapeXml(value ?? ''))
  // These recurse through `self`, so that a child made with `extend` is used all the way down.
  .wrap(['json', Array], ({ self }, format, items) => `[${items.map((item) => self(format, item))}]`)
  .wrap(['xml', Array], ({ self }, format, items) => items.map((item) => `<item>${self(format, item)}</item>`).join(''))
  .wrap(['json', t.record(t.any)], ({ self }, format, record) => {
    const fields = Object.entries(record).map(([key, value]) => `${JSON.stringify(key)}:${self(format, value)}`)
    return `{${fields}}`
  })
  .wrap(['xml', t.record(t.any)], ({ self }, format, record) =>
    Object.entries(record)
      .map(([key, value]) => `<field name="${escapeXml(key)}">${self(format, value)}</field>`)
      .join(''),
  )
