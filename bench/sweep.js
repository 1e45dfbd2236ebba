// Looks for cliffs: every nesting of patterns, through every way of calling, beside hand-written code.
import assert from 'node:assert/strict'
import { checked, dispatch, t } from 'polydispatch'
import { hook } from 'polydispatch/hooks'
import { fail, loopOver, mixed, pick, written } from './support.js'
import { cases, scope } from './sweep-cases.js'

const kept = [undefined]
const one = () => written('() => 1')
const single = (pattern) => checked([pattern.named('value')], one())

/** For each way: what to call, and the body of a function of `x` that uses it, or uses the hand-written `is`. */
const ways = {
  call: [single, 'f(x)', 'is(x)?1:fail()'],
  test: [(pattern) => pattern, '+f.test(x)', '+is(x)'],
  validate: [
    (pattern) => pattern['~standard'],
    '(kept[0]=f.validate(x)).issues?0:1',
    '(kept[0]=is(x)?{value:x}:{issues:[]}).issues?0:1',
  ],
  byName: [
    single,
    'f.byName(x)',
    '{for(const k in x)if(k!=="value")fail();return is(x.value)?1:fail()}',
    (value) => ({ value }),
  ],
  all: [single, '(kept[0]=f.all(x)).length', '(kept[0]=is(x)?[1]:[]).length'],
  resolve: [single, 'f.resolve(x)?1:0', '+is(x)'],
  wrap: [
    (pattern) => dispatch().register([t.any], one()).wrap([pattern], written('({next},x)=>next(x)')),
    'f(x)',
    'is(x)?1:fail()',
  ],
  hook: [(pattern) => hook('h', { combine: 'first' }).register([pattern], one()), 'f(x)', 'is(x)?1:0'],
}

function nanoseconds(loop, rounds) {
  let least = Number.POSITIVE_INFINITY
  for (let round = 0; round < rounds; round++) {
    const start = performance.now()
    loop()
    least = Math.min(least, performance.now() - start)
  }
  return least * 1e6
}

/** A call this short is all overhead of the loop and the timer, so no baseline counts as less. */
const SHORTEST = 2

function ratioOf({ pattern, source, name, values }, [make, own, hand, prepare = (value) => value]) {
  const prepared = values.map(prepare)
  const inputs = mixed(() => [pick(prepared)], 4096)
  const is = written(`(()=>{${source}return ${name}})()`, scope)
  const loops = [written(`(x)=>${own}`, { f: make(pattern), kept }), written(`(x)=>${hand}`, { is, fail, kept })].map(
    (run) => loopOver(run, inputs),
  )
  for (const loop of loops) assert.equal(loop(), inputs.length)
  const measure = (rounds) => {
    const [ours, theirs] = loops.map((loop) => nanoseconds(loop, rounds) / inputs.length)
    return ours / Math.max(theirs, SHORTEST)
  }
  // The engine compiles in the background, so what looks slow gets more time before it is believed.
  let ratio = measure(40)
  for (let retry = 0; retry < 4 && ratio > 2; retry++) ratio = measure(150)
  return ratio
}

/** Every combination, slowest first. */
export const measureSweep = () =>
  cases
    .flatMap((each) =>
      Object.entries(ways).map(([way, how]) => ({ name: `${each.label}, ${way}`, ratio: ratioOf(each, how) })),
    )
    .sort((a, b) => b.ratio - a.ratio)
