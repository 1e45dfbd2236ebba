// Every TypeScript block in the manual is compiled and run. A `text` block right after it is what it must print; a
// `text error` block, what the compiler must say of it; a `text hover` block, the type shown for its last constant.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { compilers, node, root, scratch } from '../support/programs.js'

const pages = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync(join(root, 'docs'))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
]
const read = (page) => readFileSync(join(root, page), 'utf8')

const blocks = pages.flatMap((page) =>
  [...read(page).matchAll(/^```ts\n(.*?)^```\n(?:\n```text ?(\w*)\n(.*?)^```)?/gms)].map(
    ([, code, kind, shown = ''], index) => ({
      name: `${page.replace(/^docs\/|\.md$/g, '')}-${index + 1}`,
      code,
      kind: kind || (code.includes("from 'vitest'") ? 'test' : 'output'),
      shown,
    }),
  ),
)
const ofKind = (wanted) => blocks.filter(({ kind }) => kind === wanted)
const filesOf = (list) => Object.fromEntries(list.map(({ name, code }) => [`${name}.ts`, code]))
const oneLine = (text) => text.replace(/\s+/g, ' ').trim()

const folder = scratch('docs', filesOf(blocks.filter(({ kind }) => kind !== 'error')))
// The first compiler writes last, so what runs is its output.
const complaints = compilers.toReversed().map(([, tsc]) => node([tsc, '-p', folder]).stdout)

test('the examples compile', () => {
  expect(complaints).toEqual(['', ''])
  expect(blocks.length).toBeGreaterThan(20)
})

test.each(ofKind('output'))('$name prints what is shown', ({ name, shown }) => {
  expect(node([join(folder, 'out', `${name}.js`)])).toMatchObject({ stdout: shown, stderr: '' })
})

test.each(ofKind('test'))('$name passes in vitest', ({ name }) => {
  writeFileSync(join(folder, 'vitest.config.js'), `export default { test: { include: ['${name}.ts'] } }`)
  const { status, stdout } = node(['node_modules/vitest/vitest.mjs', 'run', '--root', folder])
  expect(status, stdout).toBe(0)
})

test.each(ofKind('error'))('$name fails to compile as shown', (block) => {
  const { stdout } = node([compilers[0][1], '-p', scratch(block.name, filesOf([block]))])
  expect(oneLine(stdout)).toContain(oneLine(block.shown))
})

test.each(ofKind('hover'))('$name has the type that is shown', ({ name, shown }) => {
  const file = join(folder, `${name}.ts`)
  const program = ts.createProgram([file], { strict: true, module: ts.ModuleKind.NodeNext, types: [] })
  const [{ name: last }] = program.getSourceFile(file).statements.findLast(ts.isVariableStatement)
    .declarationList.declarations
  const checker = program.getTypeChecker()
  expect(`const ${last.text}: ${checker.typeToString(checker.getTypeAtLocation(last))}`).toBe(oneLine(shown))
})

test.each(pages)('%s has no block that goes unchecked, and no broken link', (page) => {
  const text = read(page)
  const { scripts } = JSON.parse(read('package.json'))
  const kinds = [...text.matchAll(/^```(.*)\n[\s\S]*?^```$/gm)].map(([, kind]) => kind.split(' ')[0])
  expect(
    kinds.filter((kind, index) => kind !== 'ts' && kind !== 'sh' && !(kind === 'text' && kinds[index - 1] === 'ts')),
  ).toEqual([])
  for (const [, script] of text.matchAll(/npm run ([\w:]+)/g)) expect(scripts).toHaveProperty(script)
  for (const [, target] of text.matchAll(/\]\((?!http|#)([^)#]+)/g))
    expect(existsSync(join(root, dirname(page), target)), target).toBe(true)
})
