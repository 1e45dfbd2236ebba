// The two ways to compile a pattern. Each compiles it once, to a test and a preparer.

import { cached } from '../../base/values.js'
import { canGenerate } from '../../code/settings.js'
import { Source } from '../../code/source.js'
import { descend, MAX_DEPTH, type Memo } from '../memo.js'
import type { Node } from '../node.js'
import { reaches } from '../reach.js'
import { isLarge, PREPARED } from '../traits.js'
import type { Compiler, Preparer, Test } from './parts.js'
import { PreparerWriter } from './preparer-source.js'
import { buildPreparer, unchanged } from './preparers.js'
import { TestWriter } from './test-source.js'
import { buildTest } from './tests.js'

type Step<T> = (value: unknown, memo: Memo) => T

const guarded = <T>(node: Node, step: Step<T>): Step<T> =>
  isLarge(node) ? (value, memo) => descend(step, value, memo, 0) : step

/** Compiles the function that a writer gives a body for. */
function written<T>(write: (source: Source) => string | undefined): Step<T> | undefined {
  const source = new Source()
  const body = canGenerate() && write(source)
  return body ? source.build(source.function('v,m', body)) : undefined
}

/** `deferred`, with a call site of its own. */
function writtenLazy<T>(compile: () => Step<T>): Step<T> | undefined {
  return written((source) => {
    const cell: { step: Step<T> | undefined } = { step: undefined }
    const step = `const s=${source.value(cell)}.step??=${source.call(compile)};`
    return `${step}if(++m.depth>${MAX_DEPTH})m.tooDeep();const r=--m.fuel<0?m.sample(s,v):s(v,m);m.depth--;return r`
  })
}

function createCompiler(generates: boolean, final?: Compiler): Compiler {
  const generateTest = (node: Node): Test | undefined =>
    node.kind === 'lazy'
      ? writtenLazy(() => compiler.test(node.get()))
      : written((source) => new TestWriter(source, compiler, 'm').body(node))
  const generatePreparer = (node: Node): Preparer | undefined =>
    node.kind === 'lazy'
      ? writtenLazy(() => compiler.prepare(node.get()))
      : written((source) => new PreparerWriter(source, compiler, 'm').body(node))
  const compiler: Compiler = {
    isFinal: !final,
    test:
      final?.test ?? cached((node) => guarded(node, (generates && generateTest(node)) || buildTest(node, compiler))),
    prepare: cached((node) =>
      reaches(node, PREPARED)
        ? guarded(node, (generates && generatePreparer(node)) || buildPreparer(node, compiler))
        : unchanged,
    ),
  }
  return compiler
}

export const closures: Compiler = createCompiler(false)
/** Only for where `canGenerate` says so. */
export const generated: Compiler = createCompiler(true)

/** The same two, for the arguments of a guard. */
export const closuresForGuards: Compiler = createCompiler(false, closures)
export const generatedForGuards: Compiler = createCompiler(true, generated)
