// What worked in a release works today. SEED picks other cases.
import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { compilers, node, root, scratch } from '../support/programs.js'
import { differences, typeDifferences } from './differences.js'

/** Oldest first. */
const RELEASES = ['79746b8', '0e195ba']

const git = (...args) => execFileSync('git', args, { cwd: root, maxBuffer: 1 << 28 })

function build(commit) {
  const folder = join(root, '.scratch/releases', commit)
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder, { recursive: true })
  execFileSync('tar', ['-x', '-C', folder], { input: git('archive', commit) })
  const { status, stderr } = node(
    [join(root, 'node_modules/tsup/dist/cli-default.js'), '--no-dts', '--format', 'esm'],
    { cwd: folder },
  )
  expect(status, stderr).toBe(0)
  return folder
}

function outcomesOf(folder, name, flags = []) {
  const report = join(root, '.scratch/releases', `${name}.json`)
  const { status, stderr } = node([...flags, 'test/released/outcomes.js', folder, report], { maxBuffer: 1 << 28 })
  expect(status, stderr.slice(-2000)).toBe(0)
  return JSON.parse(readFileSync(report, 'utf8'))
}

describe('a call that succeeded gives the same', () => {
  let cases = []
  beforeAll(() => {
    const released = RELEASES.map((commit) => outcomesOf(build(commit), commit))
    cases = outcomesOf(root, 'today').map(({ outcome, ...today }, index) => {
      // Where releases differ, the later stands. One that refused a method ran another program.
      const then = released
        .map((outcomes) => outcomes[index])
        .findLast((each) => each.outcome && each.program === today.program)
      return { ...today, before: then?.outcome, now: outcome, wasRefused: !released.at(-1)[index].outcome }
    })
  }, 600_000)

  test('no definition that the last release took is refused', () => {
    const released = JSON.parse(readFileSync(join(root, '.scratch/releases', `${RELEASES.at(-1)}.json`), 'utf8'))
    expect(cases.filter(({ program }, index) => program !== released[index].program).slice(0, 3)).toEqual([])
  })

  const changed = () => cases.filter(({ before, now }) => before && before !== now)

  test.each(['tables', 'hooks', 'names', 'text', 'requests', 'command lines', 'results'])('%s', (kind) => {
    expect(cases.filter((each) => each.kind === kind && each.before).length).toBeGreaterThan(
      kind === 'results' ? 10 : 50,
    )
    const unexplained = changed().filter((each) => each.kind === kind && !differences.some(({ is }) => is(each)))
    expect(unexplained.slice(0, 8)).toEqual([])
  })

  test.skipIf(process.env.SEED)('every listed difference is still one', () => {
    expect(differences.filter(({ is }) => !changed().some(is)).map(({ reason }) => reason)).toEqual([])
  })
})

describe.each(RELEASES)('release %s', (commit) => {
  const filesIn = (...paths) =>
    `${git('ls-tree', '-r', '--name-only', commit, ...paths)}`
      .trim()
      .split('\n')
      .map((path) => [path, `${git('show', `${commit}:${path}`)}`])

  test.each(compilers)('its manual compiles on TypeScript %s', (_, tsc) => {
    const blocks = filesIn('README.md', 'docs').flatMap(([path, text]) =>
      [...text.matchAll(/^```ts\n(.*?)^```\n(\n```text error)?/gms)].flatMap(([, code, fails], index) =>
        fails ? [] : [[`${path.replace(/\W/g, '-')}-${index}.ts`, code]],
      ),
    )
    expect(blocks.length).toBeGreaterThan(15)
    expect(node([tsc, '-p', scratch(`manual-${commit}`, Object.fromEntries(blocks), { noEmit: true })]).stdout).toBe('')
  })

  test.each(compilers)('its type tests compile on TypeScript %s', (_, tsc) => {
    const files = Object.fromEntries(
      filesIn('test/types').map(([path, text]) => [path.replace('test/types/', ''), text]),
    )
    const { stdout } = node([tsc, '-p', scratch(`types-${commit}`, files)])
    const complaints = [...stdout.matchAll(/^\S*?([\w.-]+)\((\d+),\d+\): error (.*)/gm)].map(
      ([, file, line, error]) => ({
        line: files[file]?.split('\n')[line - 1].trim(),
        error,
      }),
    )
    expect(complaints.filter(({ line }) => !typeDifferences.some((each) => each.line === line))).toEqual([])
    expect(stdout === '' || complaints.length > 0, stdout).toBe(true)
  })
})
