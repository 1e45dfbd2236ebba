// Jest runs a test, and the library with it, in a realm of its own. Node's modules stay in the outer one.
const { readFileSync } = require('node:fs')
const { readFile } = require('node:fs/promises')

function always(call) {
  const cold = call()
  for (let round = 0; round < 150; round++) call()
  expect(call()).toEqual(cold)
  return cold
}

function missingFile() {
  try {
    return readFileSync('/no/such/file')
  } catch (error) {
    return error
  }
}

describe.each(['never', 'before the import', 'after the import'])('with fake timers %s', (when) => {
  let library
  beforeAll(() => {
    jest.resetModules()
    if (when.startsWith('before')) jest.useFakeTimers()
    library = {
      ...require('polydispatch'),
      ...require('polydispatch/text'),
      ...require('polydispatch/http'),
      ...require('polydispatch/hooks'),
    }
    if (when.startsWith('after')) jest.useFakeTimers()
  })
  afterAll(() => jest.useRealTimers())

  test('what Node makes matches by class', async () => {
    const { dispatch, t } = library
    const kindOf = [Error, Promise, Uint8Array, Date, Map].reduce(
      (so, Kind) => so.register([Kind], () => Kind),
      dispatch(),
    )
    kindOf.register([t.and(Error, { code: 'ENOENT' })], () => 'missing')
    const pending = readFile(__filename)
    const values = [
      missingFile(),
      pending,
      await pending,
      structuredClone(new Date()),
      new Date(),
      structuredClone(new Map()),
    ]
    expect(values[0] instanceof Error).toBe(false)
    expect(always(() => values.map((value) => kindOf(value)))).toEqual([
      'missing',
      Promise,
      Uint8Array,
      Date,
      Date,
      Map,
    ])
  })

  test('an error keeps its message beside a default', () => {
    const { checked, t } = library
    const describeError = checked(
      [{ hint: t.string.default('none') }],
      ({ message, hint }) => `${message.slice(0, 6)} ${hint}`,
    )
    expect(always(() => describeError(missingFile()))).toBe('ENOENT none')
  })

  test('dates are read, bounded and sent', async () => {
    const { casting, checked, handler, t } = library
    const since = checked([t.of(Date).min(new Date(0)).named('at'), t.set(t.integer).named('ids')], (at, ids) => ({
      at,
      ids,
    }))
    expect(always(() => casting(since)('2024-03-04', '1').at.getTime())).toBe(Date.UTC(2024, 2, 4))
    const response = await handler(since)(new Request('http://localhost/?at=4+Mar+2024&ids[0]=1'))
    expect(await response.text()).toBe('{"at":"2024-03-04T00:00:00.000Z","ids":[1]}')
  })

  test('a hook awaits Node’s promises', async () => {
    const load = library.hook('load', { async: 'parallel' }).register([/cjs$/], (path) => readFile(path, 'utf8'))
    expect((await load(__filename))[0]).toContain('Jest runs')
  })
})
