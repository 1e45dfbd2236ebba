// The source that each kind of pattern compiles to. Losing it would change no result, only make calls slow.
import { t } from 'polydispatch'
import { onTestFinished, test, vi } from 'vitest'
import { times } from '../test/support/helpers.js'
import { expectTranscript } from '../test/support/transcript.js'

const isEven = (n) => n % 2 === 0

/** The functions that are generated while `validate` gets hot. */
function sourceFor(pattern, value) {
  const programs = []
  const watched = new Proxy(Function, {
    construct(Original, args) {
      programs.push(args.at(-1))
      return new Original(...args)
    },
  })
  vi.stubGlobal('Function', watched)
  const { validate } = t.of(pattern)['~standard']
  times(20, () => validate(value))
  vi.unstubAllGlobals()
  return programs.flatMap((program) => program.match(/(?<=^const f\d+=).*/gm)).join('\n')
}

test('each kind of pattern has code of its own', () => {
  onTestFinished(() => vi.unstubAllGlobals())
  const counted = t.number.default(1)
  const rows = [
    [t.union(Number.NaN, -0, t.finite, t.integer, t.iterable, /a/, /a/y, t.not(t.any))],
    [t.union(class Own {}, Map, t.subclassOf(class Own {}), t.subclassOf(Error), isEven)],
    [t.union(t.any.min(new Date(0)), t.bigint.lt(1n), t.string.minLength(2), t.array(t.any).maxLength(1))],
    [t.oneOf(...times(17, (n) => n))],
    [
      t.exact({
        a: t.any,
        b: t.and(t.string, /b/),
        c: t.string.optional(),
        d: t.of([1]).optional(),
        e: t.oneOf(1, undefined),
      }),
    ],
    [[t.array(1), t.set(1), t.map(1, 2), t.record(/a/, 1), t.rest(t.and({ a: 1 }, { b: 1 }).transform(String))]],
    [t.union({ tag: 1 }, t.of({ tag: t.oneOf(2, 3) }).transform(String), null)],
    [t.union(['a'], t.and(['b'], t.any))],
    [{ a: counted, b: t.array(counted), c: t.record(counted), d: t.number.default(() => 1), e: t.string }],
    [t.lazy((self) => ({ next: self.optional(), size: counted })), { next: {} }],
  ]
  return expectTranscript(
    'source',
    rows.map(([pattern, value]) => [`${t.of(pattern)}`, sourceFor(pattern, value)]),
  )
})
