// Hooks, beside tapable and hookable.
import assert from 'node:assert/strict'
import { Hookable } from 'hookable'
import { t } from 'polydispatch'
import { hook } from 'polydispatch/hooks'
import tapable from 'tapable'
import { mixed, race, random, range, written } from './support.js'

const seen = { count: 0 }

/** The options, tapable's class for them, and what each handler returns. */
const modes = {
  event: [{ combine: 'none' }, 'SyncHook', () => 'undefined'],
  first: [{ combine: 'first' }, 'SyncBailHook', (isLast) => (isLast ? 'event' : 'undefined')],
  pipe: [{ combine: 'pipe' }, 'SyncWaterfallHook', () => 'event'],
  'event, in series': [{ combine: 'none', async: 'series' }, 'AsyncSeriesHook', () => 'undefined'],
  'event, in parallel': [{ combine: 'none', async: 'parallel' }, 'AsyncParallelHook', () => 'undefined'],
  'first, in series': [
    { combine: 'first', async: 'series' },
    'AsyncSeriesBailHook',
    (isLast) => (isLast ? 'event' : 'undefined'),
  ],
  'pipe, in series': [{ combine: 'pipe', async: 'series' }, 'AsyncSeriesWaterfallHook', () => 'event'],
}

function contendersFor([options, Class, resultOf], count, tags) {
  const filters = tags > 0
  const handler = (n, test = '') =>
    written(
      `${options.async ? 'async ' : ''}(event) => { ${test} seen.count += event.size; return ${resultOf(filters || n === count - 1)} }`,
      { seen },
    )
  const ours = hook('h', options)
  const theirs = new tapable[Class](['event'])
  const hookable = new Hookable()
  for (const n of range(count)) {
    ours.register(filters ? [{ type: `kind${n % tags}` }] : [t.any], handler(n))
    const filtering = () => handler(n, filters ? `if (event.type !== 'kind${n % tags}') return;` : '')
    theirs[options.async ? 'tapPromise' : 'tap'](`p${n}`, filtering())
    hookable.hook('h', filtering())
  }
  const calls = {
    polydispatch: [ours, 'h(event)'],
    tapable: [theirs, options.async ? 'h.promise(event)' : 'h.call(event)'],
  }
  if (options.combine === 'none')
    calls.hookable = [hookable, `h.${options.async === 'parallel' ? 'callHookParallel' : 'callHook'}('h', event)`]
  const events = mixed(() => JSON.parse(`{ "type": "kind${random(tags || count)}", "size": 1 }`), 4096)
  return Object.entries(calls).map(([label, [h, call]]) => {
    const [declare, wait] = options.async ? ['async', 'await'] : ['', '']
    return [
      label,
      written(
        `${declare} () => { for (let i = 0; i < events.length; i++) { const event = events[i]; ${wait} ${call} } }`,
        { h, events },
      ),
    ]
  })
}

const hookCases = () =>
  Object.entries(modes).map(([name, mode]) => ({
    name,
    sizes: [
      [3, 0],
      [5, 0],
      [60, 60],
      [240, 240],
      [60, 4],
    ].map(([count, tags]) => contendersFor(mode, count, tags)),
  }))

async function countedIn(loop) {
  seen.count = 0
  await loop()
  return seen.count
}

/** Times as multiples of tapable's. */
export async function measureHooks() {
  const rows = []
  for (const { name, sizes } of hookCases()) {
    const ratios = []
    for (const contenders of sizes) {
      const expected = await countedIn(contenders[1][1])
      for (const [label, loop] of contenders)
        assert.equal(await countedIn(loop), expected, `${label} runs other handlers`)
      const [ours, baseline, hookable] = await race(
        contenders.map(([, loop]) => loop),
        3,
      )
      ratios.push({ ours: ours / baseline, hookable: hookable && hookable / baseline })
    }
    rows.push({ name, ratios })
  }
  return rows
}
