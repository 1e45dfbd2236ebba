// Every TypeScript block in the manual is compiled and run. A `text` block right after it is what it must print; a
// `text error` block, what the compiler must say of it; a `text hover` block, the type shown for its last constant.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { examplesOn } from '../support/manual.js'
import { compilers, node, root, scratch } from '../support/programs.js'

const pages = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync(join(root, 'docs'))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
]
const read = (page) => readFileSync(join(root, page), 'utf8')

const blocks = pages.flatMap(examplesOn)
const ofKind = (wanted) => blocks.filter(({ kind }) => kind === wanted)
const filesOf = (list) => Object.fromEntries(list.map(({ name, code }) => [`${name}.ts`, code]))
const anchorsOn = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )
const WITH_MEMBERS = ['t', 'Pattern', 'Contract', 'SingleMembers', 'Context', 'Plugin', 'HookMembers', 'Host', 'Hosted']
const oneLine = (text) => text.replace(/\s+/g, ' ').trim()

const folder = scratch('docs', filesOf(blocks.filter(({ kind }) => kind !== 'error')))
// The first compiler writes last, so what runs is its output.
const complaints = compilers.toReversed().map(([, tsc]) => node([tsc, '-p', folder]).stdout)

test('the examples compile', () => {
  expect(complaints).toEqual(['', ''])
  expect(blocks.length).toBeGreaterThan(20)
  expect(new Set(blocks.map(({ name }) => name)).size).toBe(blocks.length)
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
  for (const [, script] of text.matchAll(/npm run ([\w:-]+)/g)) expect(scripts).toHaveProperty(script)
  for (const [link, path, anchor] of text.matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
    const target = path ? join(dirname(page), path) : page
    expect(existsSync(join(root, target)), link).toBe(true)
    if (anchor) expect(anchorsOn(target), link).toContain(anchor)
  }
})

test('the API page has every public name and member', () => {
  const { exports } = JSON.parse(read('package.json'))
  const entries = Object.entries(exports).filter(([, conditions]) => conditions.import)
  const files = entries.map(([, { import: esm }]) => join(root, esm.types))
  const program = ts.createProgram(files, { strict: true, module: ts.ModuleKind.NodeNext, types: [] })
  const checker = program.getTypeChecker()
  const sections = read('docs/api.md').split(/^## /m)
  const missing = entries.flatMap(([path], index) => {
    const entry = `polydispatch${path.slice(1)}`
    const section = sections.find((each) => each.startsWith(`\`${entry}\``))
    // A name counts if it stands in the first column of a table.
    const listed = section.match(/^\| (?:\\\||[^|])+/gm).join()
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(files[index])))
    const membersOf = (symbol) => {
      const original = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
      const type = symbol.name === 't' ? checker.getTypeOfSymbol(original) : checker.getDeclaredTypeOfSymbol(original)
      return checker.getPropertiesOfType(type).filter(({ name }) => /^[a-z]/i.test(name))
    }
    const holders = symbols.filter(({ name }) => WITH_MEMBERS.includes(name))
    return [...symbols, ...holders.flatMap(membersOf)]
      .filter(({ name }) => !new RegExp(`[\`. ]${name}\\b`).test(listed))
      .map(({ name }) => `${entry}: ${name}`)
  })
  expect(missing).toEqual([])
})
