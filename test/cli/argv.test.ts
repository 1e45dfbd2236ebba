// Whole sessions at a command line: what is typed, what is printed, and the exit code.
import { Readable } from 'node:stream'
import { checked, dispatch, t } from 'polydispatch'
import { run } from 'polydispatch/cli'
import { afterEach, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { traced } from '../support/helpers.js'
import { expectOutcomes, expectTranscript } from '../support/transcript.js'

const { argv } = process

afterEach(() => {
  vi.restoreAllMocks()
  process.exitCode = undefined
  process.argv = argv
})

async function screenOf(target, options) {
  let screen = ''
  for (const stream of ['stdout', 'stderr']) {
    vi.spyOn(process[stream], 'write').mockImplementation((text) => {
      screen += `${stream}: ${text}`
      return true
    })
  }
  const code = await run(target, options)
  return `${screen.replace(/\n$/, ' ')}(exit ${code})`
}

const listing = (...args) => JSON.stringify(args)
const flag = (name) => t.boolean.named(name).default(false)

const programs = {
  fetch: [
    checked(
      [
        t.string.named('baseURL').describe('Where from'),
        t.integer.named('HTTPPort').default(80),
        t.number.named('retry_after2Fails').optional(),
        flag('verbose'),
        t.union(t.boolean, undefined).named('color').default(true),
        t.array(t.string).named('header').default(['a']),
        t.oneOf('the first long choice', 'the second one').named('mode').optional(),
        t
          .of(Date)
          .named('since')
          .default(() => new Date(0)),
      ],
      listing,
    ),
    { version: '1.2', short: { v: 'verbose', p: 'HTTPPort', h: 'header' } },
    '--help; --version; a -- --help; a -h x,y; a --header x,y --header z; a --header x; -vp8 a; -v=off a; -p=8 a; a -h=x=y; a -hx=y',
    'a -vx; a -p; a -p --verbose; a --http-port 1 --http-port 2 --http-port 3; -- -v; -- a 1 2; -; a --no-verbose=1; a --no-mode',
    'a --x--no-verbose; a --verbos; a -xyz; --verbose truest; --verbose untrue; --verbose TRUE a; a --no-color; a --retry-after2-fails x',
  ],
  git: [
    traced(
      dispatch()
        .register(['add', t.rest(t.string.describe('A path'))], listing, { description: 'Stage files' })
        .register(['log', t.integer.describe('How many').optional(), t.boolean.optional()], listing)
        .register([t.of('tag').named('action'), t.boolean.named('sign')], listing)
        .register(['push', t.string.named('sign')], listing),
    ),
    {},
    '--help; -h; --version; log x; add a b; push --sign key; push --sign; tag --sign on',
  ],
  touch: [
    dispatch()
      .register(
        [flag('force'), t.integer.named('mode').default(0), flag('quiet'), t.string.named('file').default('-')],
        listing,
      )
      .register([t.of('now').named('when'), flag('force'), t.of(Date).named('date').optional()], listing),
    {},
    '7; yes 7 a; 7 a; --force 7 a; --mode 7 a; --force no 7; now 2024-03-04; a b c d e',
  ],
  login: [
    checked([t.string.secret().named('password'), z.boolean().default(true)], listing),
    {},
    '-pabc; --pabc; --help',
  ],
  wrapper: [dispatch().wrap([t.integer.named('n')], (_, n) => n), {}, '--help; 1'],
  empty: [dispatch(), {}, '--help; a'],
  tool: [
    { copy: checked([flag('force')], listing, { description: 'Copy it' }), move: checked([], () => 'moved\n') },
    { version: '2', short: { f: 'force' } },
    '; -h; --version; cpy; copy -f; copy --help; copy --version; move; move 1',
  ],
  bare: [{ undefined: checked([], listing) }, {}, '; --version'],
}

test('sessions', async () => {
  const entries = []
  for (const [name, [target, options, ...sessions]] of Object.entries(programs)) {
    for (const line of sessions.join('; ').split('; '))
      entries.push([
        `$ ${name} ${line}`,
        await screenOf(target, { argv: line.split(' ').filter(Boolean), name, ...options }),
      ])
  }
  await expectTranscript('command-lines', entries)
})

test('bad options', () => {
  const given = (options) => () => run(programs.fetch[0], options)
  return expectOutcomes('run-options', {
    'argv of numbers': given({ argv: [1] }),
    'a numeric name': given({ name: 1 }),
    'a numeric version': given({ version: 1 }),
    'short as text': given({ short: 'v' }),
    'short with a word': given({ short: { vv: 'verbose' } }),
    'short for a number': given({ short: { v: 1 } }),
    'short for no parameter': given({ short: { v: 'verbos' } }),
  })
})

test('the words and the name come from the process', async () => {
  process.argv = ['node', 'C:\\bin/tools\\say.js', '--help']
  expect(await screenOf(checked([], listing))).toContain('Usage: say.js\n')
  process.argv = ['node']
  expect(await screenOf(checked([], listing), { argv: ['-h'] })).toContain('Usage: program\n')
})

test('at most twenty problems are printed', async () => {
  const screen = await screenOf(checked([t.rest(t.integer)], listing), { argv: new Array(30).fill('x'), name: 'sum' })
  expect(screen.match(/sum: /g)).toHaveLength(20)
})

test.each([
  ['EPIPE', 0, 1],
  ['EIO', 1, 1],
  [undefined, 0, 3],
])('a stream whose writes end in %s exits with %i, after %i of them', async (code, exit, writes) => {
  const listeners = process.stdout.listeners('error')
  vi.spyOn(process.stderr, 'write').mockReturnValue(true)
  const write = vi.spyOn(process.stdout, 'write').mockImplementation((_chunk, done) => {
    const error = code && Object.assign(new Error(code), { code })
    done(error)
    if (error) process.stdout.emit('error', error)
    return true
  })
  expect(
    await run(
      checked([], () => Readable.from(['a', 'b', 'c'])),
      { argv: [] },
    ),
  ).toBe(exit)
  expect([write.mock.calls.length, process.stdout.listeners('error')]).toEqual([writes, listeners])
})
