// A whole process: import, define 100 generics of 12 methods, and call each from a table. Prints its milliseconds.
const [library, calls] = [process.argv[2], Number(process.argv[3])]

class Point {}
class Vector {}
class Matrix {}
const samples = {
  number: 1.5,
  string: 'a',
  boolean: true,
  Point: new Point(),
  Vector: new Vector(),
  Matrix: new Matrix(),
}
const classes = { number: Number, string: String, boolean: Boolean, Point, Vector, Matrix }
const names = Object.keys(samples)

/** Twelve of the 36 pairs, other ones for each generic. */
const pairsOf = (generic) =>
  Array.from({ length: 12 }, (_, n) => (generic + 7 * n) % 36).map((pair) => [
    names[pair % 6],
    names[Math.floor(pair / 6)],
  ])
const tables = Array.from({ length: 100 }, (_, generic) => pairsOf(generic))
// Each implementation has a source of its own, as in a real program.
const bodies = tables.map((pairs, generic) =>
  new Function(`return [${pairs.map((_, n) => `(a, b) => ${n} /* ${generic} */`)}]`)(),
)
const [firsts, seconds] = [0, 1].map((side) => tables.map((pairs) => pairs.map((pair) => samples[pair[side]])))

async function ours(entry) {
  const { dispatch, configure } = await import(entry)
  globalThis.t1 = performance.now()
  if (library === 'no codegen') configure({ codegen: false })
  return tables.map((pairs, generic) =>
    pairs.reduce((so, [a, b], n) => so.register([classes[a], classes[b]], bodies[generic][n]), dispatch(`f${generic}`)),
  )
}

async function theirs() {
  const { default: typed } = await import('typed-function')
  globalThis.t1 = performance.now()
  typed.addTypes(
    [Point, Vector, Matrix].map((Class) => ({ name: Class.name, test: (value) => value instanceof Class })),
    'Object',
  )
  return tables.map((pairs, generic) =>
    typed(`f${generic}`, Object.fromEntries(pairs.map((pair, n) => [`${pair}`, bodies[generic][n]]))),
  )
}

function callAll(generics) {
  globalThis.t2 = performance.now()
  let [sum, expected] = [0, 0]
  for (let call = 0; call < calls; call++) {
    for (let generic = 0; generic < 100; generic++) {
      const n = (call * 5 + generic) % 12
      sum += generics[generic](firsts[generic][n], seconds[generic][n])
      expected += n
    }
  }
  if (sum !== expected) throw new Error('Another method ran.')
}

const start = performance.now()
callAll(
  await (library === 'typed-function' ? theirs() : ours(library === 'mini' ? 'polydispatch/mini' : 'polydispatch')),
)
console.log(JSON.stringify({ imp: (t1 - start) | 0, def: (t2 - t1) | 0, call: (performance.now() - t2) | 0 }))
