// A whole process: 1,500 hooks with up to three handlers each, of which a fifth are called. Prints its time and heap.
const library = process.argv[2]
const kinds = [
  ['none', 'SyncHook'],
  ['first', 'SyncBailHook'],
  ['pipe', 'SyncWaterfallHook'],
]
let count = 0
const counting = () => () => void count++

function heap() {
  globalThis.gc()
  globalThis.gc()
  return process.memoryUsage().heapUsed
}

async function ours() {
  const [{ plugin, configure }, { hook }] = await Promise.all([import('polydispatch'), import('polydispatch/hooks')])
  if (library === 'no codegen') configure({ codegen: false })
  return {
    make: (n) => hook(`h${n}`, { combine: kinds[n % 3][0] }),
    tap: (made, name, handler) => plugin(name, (on) => void on(made).register([], handler)),
    call: (made, value) => made(value),
  }
}

async function theirs() {
  const { default: tapable } = await import('tapable')
  return {
    make: (n) => new tapable[kinds[n % 3][1]](['value'], `h${n}`),
    tap: (made, name, handler) => made.tap(name, handler),
    call: (made, value) => made.call(value),
  }
}

// The loader's own first use is neither library's.
await import('./empty.js')
const before = heap()
const start = performance.now()
const { make, tap, call } = await (library === 'tapable' ? theirs() : ours())
const hooks = Array.from({ length: 1500 }, (_, n) => make(n))
for (const [n, made] of hooks.entries())
  for (let handler = 0; handler < n % 4; handler++) tap(made, `plugin${handler}`, counting())
let expected = 0
for (let n = 0; n < hooks.length; n += 5) {
  for (let left = n % 100 === 15 ? 300 : 3; left; left--) {
    call(hooks[n], left)
    expected += n % 4
  }
}
const time = performance.now() - start
if (count !== expected) throw new Error('Other handlers ran.')
await new Promise((resolve) => setTimeout(resolve))
console.log(JSON.stringify({ time, heap: heap() - before, hooks: hooks.length }))
