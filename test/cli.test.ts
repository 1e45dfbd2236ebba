import { checked, DefinitionError, t } from 'polydispatch'
import { run } from 'polydispatch/cli'
import { afterEach, expect, test, vi } from 'vitest'
import { traced } from './support/helpers.js'

afterEach(() => {
  vi.restoreAllMocks()
  process.exitCode = undefined
})

async function outputOf(target, line, options = {}) {
  const printed = { stdout: '', stderr: '' }
  for (const stream of ['stdout', 'stderr']) {
    vi.spyOn(process[stream], 'write').mockImplementation((text) => {
      printed[stream] += text
      return true
    })
  }
  const code = await run(target, { argv: line.split(' ').filter(Boolean), name: 'tool', ...options })
  expect(process.exitCode).toBe(code)
  return { code, ...printed }
}

const copy = checked(
  [
    t.string.named('from'),
    t.number.named('maxSize').describe('In megabytes').default(1),
    t.boolean.named('dryRun').default(true),
    t.rest(t.string).named('tags'),
  ],
  async (...args) => args.join(' '),
  { description: 'Copy a file' },
)

test.each([
  ['007', '007 1 true'],
  ['a -5 no x y', 'a -5 false x y'],
  ['--max-size -.5 a', 'a -0.5 true'],
  ['--from=a=b --maxSize=2 --no-dry-run', 'a=b 2 false'],
  ['a --max-size 1 --max-size 2', 'a 2 true'],
  ['--dry-run a', 'a 1 true'],
  ['a --dry-run false', 'a 1 false'],
  ['a --dry-run off', 'a 1 false'],
  ['a --dry-run 0', 'a 0 true'],
  ['--from - --tags x --tags y', '- 1 true x y'],
  ['--max-size 2 -- --help', '--help 2 true'],
])('%s', async (line, printed) => {
  expect(await outputOf(copy, line)).toEqual({ code: 0, stdout: `${printed}\n`, stderr: '' })
})

test.each([
  ['', '--from: missing'],
  ['a --max-size', '--max-size needs a value'],
  ['a --max-size --dry-run', '--max-size needs a value'],
  ['a --max-sise 1', 'Did you mean "--max-size"?'],
  ['a --max-size 1,5', 'comma'],
  ['a --no-dry-run=1', 'takes no value'],
  ['a --no-from', 'Unknown option'],
  ['a --version', 'Unknown option'],
  [`a ${'9'.repeat(10_001)}`, 'digits'],
])('a usage error (%#)', async (line, message) => {
  expect(await outputOf(copy, line)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) })
})

test('help shows usage, descriptions and defaults', async () => {
  expect((await outputOf(copy, 'a -h', { version: '1' })).stdout.split('\n')).toEqual([
    'Usage: tool <from> [max-size] [--dry-run] [tags...]',
    '         Copy a file',
    '',
    'Options:',
    '  --from <string>',
    '  --max-size <number>  In megabytes (default: 1)',
    '  --[no-]dry-run       (default: true)',
    '  --tags <string>',
    '  -h, --help           Show this help',
    '  --version            Show the version',
    '',
  ])
})

test('commands are listed, suggested, and never inherited', async () => {
  const commands = { copy, quiet: checked([], () => undefined), list: checked([], () => [1]) }
  expect(await outputOf(commands, '--help')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('copy   Copy a file'),
  })
  expect(await outputOf(commands, '')).toMatchObject({ code: 2, stderr: expect.stringContaining('Commands:') })
  expect((await outputOf(commands, 'cpy')).stderr).toContain('Did you mean "copy"?')
  expect((await outputOf(commands, 'constructor')).code).toBe(2)
  expect((await outputOf(commands, '--version', { version: '1.2' })).stdout).toBe('1.2\n')
  expect([(await outputOf(commands, 'quiet')).stdout, (await outputOf(commands, 'list')).stdout]).toEqual([
    '',
    '[\n  1\n]\n',
  ])
})

test('an error in the implementation is no usage error, even a NoMatchError', async () => {
  expect(
    await outputOf(
      checked([], () => copy(1)),
      '',
    ),
  ).toMatchObject({ code: 1, stderr: expect.stringContaining('    at ') })
})

test('bad options are refused', async () => {
  for (const args of [[copy, { argv: 'a' }], [copy, { nme: 'a' }], [() => {}], [{ a: 1 }]])
    await expect(run(...args)).rejects.toThrow(DefinitionError)
})

test.each([
  ['no', 0],
  ['--loud no', 0],
  ['maybe', 2],
  ['', 2],
])('a wrap that passes the call on changes nothing for "%s"', async (line, code) => {
  const build = () => checked([t.boolean.named('loud')], String)
  const plain = await outputOf(build(), line)
  expect(plain.code).toBe(code)
  expect(await outputOf(traced(build()), line)).toEqual(plain)
})

test('help shows a default that has no JSON by its class', async () => {
  class Log {
    root = this
  }
  const { code, stdout } = await outputOf(checked([t.of(Log).named('log').default(new Log())], String), '--help')
  expect([code, stdout]).toEqual([0, expect.stringContaining('(default: Log)')])
})
