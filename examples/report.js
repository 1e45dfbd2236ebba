// Reports on a JavaScript file: `npm start`, or `npm start -- FILE`.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { relative, resolve } from 'node:path'
import { parse } from 'acorn'
import { dispatch } from 'polydispatch'
import { childrenOf, kindOf, nameOf } from './syntax.js'

function parseFile(path) {
  const source = new TextDecoder().decode(readFileSync(path))
  const options = { ecmaVersion: 'latest', locations: true, allowReturnOutsideFunction: true }
  try {
    return parse(source, { ...options, sourceType: 'module' })
  } catch (asModule) {
    try {
      return parse(source, { ...options, sourceType: 'script' })
    } catch (asScript) {
      // The reading that got further is the one that was meant.
      throw asScript.pos > asModule.pos ? asScript : asModule
    }
  }
}

function report(label, program) {
  const counts = new Map()
  const functions = []
  const visits = [[program, {}]]
  for (const [node, parent] of visits) {
    const kind = kindOf(node)
    if (kind) counts.set(kind, (counts.get(kind) ?? 0) + 1)
    if (kind?.endsWith('functions')) functions.push([nameOf(node, parent), node.loc.end.line - node.loc.start.line + 1])
    for (const child of childrenOf(Object.values(node))) visits.push([child, node])
  }
  const print = (rows) => {
    for (const [name, count] of rows) console.log(`${String(count).padStart(7)}  ${name}`)
  }
  console.log(`${label}: ${visits.length} nodes`)
  print([...counts].sort((a, b) => b[1] - a[1]))
  if (functions.length) console.log('\nLongest functions, in lines:')
  print(functions.sort((a, b) => b[1] - a[1]).slice(0, 5))
}

function showError(title, call) {
  try {
    call()
  } catch (error) {
    console.log(`\n${title}\n${error}`)
  }
}

const [given] = process.argv.slice(2)
// npm runs scripts in the package's folder, and says in INIT_CWD where the user was.
const path = given
  ? resolve(process.env.npm_lifecycle_event === 'start' ? process.env.INIT_CWD : '', given)
  : createRequire(import.meta.url).resolve('acorn')
let program
try {
  program = parseFile(path)
} catch (error) {
  console.error(
    `Cannot ${error.code ? 'read' : 'parse'} ${given}: ${error.code === 'ENOENT' ? 'no such file' : error.message}`,
  )
  process.exit(1)
}
report(given ?? relative('', path), program)

const role = dispatch('role')
  .register([{ type: 'Identifier' }, {}], () => 'name')
  .register([{}, { type: 'CallExpression' }], () => 'part of a call')
showError('A call that nothing takes:', () => role({ type: 'Identifer' }, { type: 'Program' }))
showError('A call that two methods take equally well:', () => role({ type: 'Identifier' }, { type: 'CallExpression' }))
