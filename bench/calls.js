// The cost of a call, beside hand-written code and other libraries.
import assert from 'node:assert/strict'
import { configure } from 'polydispatch'
import { loopOver, race } from './support.js'
import { fewClasses, manyClasses } from './workloads/classes.js'
import { checkedCall, nextChain } from './workloads/features.js'
import { stringKeys, syntaxTree } from './workloads/keys.js'
import { conversions, fourArguments, threeArguments, twoPrimitives } from './workloads/primitives.js'
import { lazyTree, shapeTest, taggedTuples } from './workloads/structures.js'
import { allPredicates, firstPredicate, ranges, recursion } from './workloads/values.js'
import { all, byName, jsonText, miss, optionsObject, resolve, textByName, wrapWithThis } from './workloads/ways.js'

/** Those that the small entry can run too. */
export const plain = [
  twoPrimitives,
  threeArguments,
  fourArguments,
  fewClasses,
  manyClasses,
  syntaxTree,
  stringKeys,
  ranges,
  firstPredicate,
  allPredicates,
  recursion,
]

export const workloads = [
  ...plain,
  conversions,
  nextChain,
  checkedCall,
  byName,
  optionsObject,
  all,
  resolve,
  shapeTest,
  lazyTree,
  taggedTuples,
  wrapWithThis,
  textByName,
  jsonText,
  miss,
]

/** Checks a contender against the hand-written code, which also warms it. */
function enter(label, run, inputs, expected) {
  const isPeer = !/^(hand|polydispatch)/.test(label)
  const start = performance.now()
  let checked = 0
  // A peer that takes microseconds gets fewer calls, or a run would take an hour.
  for (; checked < inputs.length && (!isPeer || checked < 512 || performance.now() - start < 150); checked++) {
    assert.equal(run(...inputs[checked]), expected[checked], `${label} gives another result`)
  }
  const share = inputs.slice(0, checked)
  return { label, loop: loopOver(run, share), calls: share.length }
}

export async function measureCalls({ closures = false, peers = !closures, chosen = workloads } = {}) {
  configure({ codegen: !closures })
  // All are built and warmed before any is timed, as they would be in a real program.
  const fields = chosen.map(({ name, inputs, isExtra = false, allocates, ...makers }) => {
    const hand = makers.hand()
    const expected = inputs.map((args) => hand(...args))
    const entered = Object.entries(makers).filter(([label]) => peers || /^(hand|polydispatch)/.test(label))
    return {
      name,
      isExtra,
      contenders: entered.map(([label, make]) => enter(label, label === 'hand' ? hand : make(), inputs, expected)),
    }
  })
  const rows = []
  for (const { name, isExtra, contenders } of fields) {
    const times = await race(contenders.map(({ loop }) => loop))
    const each = contenders.map(({ label, calls }, index) => [label, times[index] / calls])
    // Where there are two ways to write it by hand, the faster is the baseline.
    const baseline = Math.min(...each.filter(([label]) => label.startsWith('hand')).map(([, time]) => time))
    const ratios = each.filter(([label]) => !label.startsWith('hand')).map(([label, time]) => [label, time / baseline])
    rows.push({ name, isExtra, baseline, ratios: Object.fromEntries(ratios) })
  }
  return rows
}
