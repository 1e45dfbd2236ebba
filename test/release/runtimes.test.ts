import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync } from 'node:fs'
import { readFile, rm } from 'node:fs/promises'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { buildSync } from 'esbuild'
import { checked, t } from 'polydispatch'
import { nodeHandler } from 'polydispatch/http'
import { expect, test } from 'vitest'
import { currentNode } from '../../bench/current-node.js'
import { root, scratch } from '../support/programs.js'

const results = [
  'dog, animal,positive,number,number,x',
  'dog, plugin',
  'NoMatchError',
  '4,e1,a,b',
  'dog,2cm,none',
  7,
  [1, null],
  3,
]
const folder = join(root, 'test/release/runtimes')

const programOf = (runtime) => (runtime === 'node' ? currentNode() : join(folder, 'node_modules/.bin', runtime))

test.each([['bun'], ['deno', 'run', '--no-remote'], ['node']])('%s', (runtime, ...args) => {
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' }
  const { stdout, stderr } = spawnSync(programOf(runtime), [...args, 'print.js'], {
    cwd: folder,
    encoding: 'utf8',
    env,
  })
  expect(stdout, stderr).toBe(`${JSON.stringify(results)}\n`)
})

test('workerd, which forbids code generation', () => {
  const [{ text }] = buildSync({
    entryPoints: [join(folder, 'worker.js')],
    bundle: true,
    format: 'esm',
    write: false,
    logLevel: 'error',
  }).outputFiles
  const config = `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "tour", worker = (
      modules = [(name = "worker", esModule = embed "worker.js")], compatibilityDate = "2026-01-01"
    ))]);`
  const cwd = scratch('workerd', { 'worker.js': text, 'config.capnp': config })
  const { status, stdout, stderr } = spawnSync(programOf('workerd'), ['test', 'config.capnp'], {
    cwd,
    encoding: 'utf8',
  })
  expect(status, stderr).toBe(0)
  expect(stdout + stderr).toContain(JSON.stringify(results))
})

/** Opens the page in headless Chromium, and returns what it reports. */
async function visit(
  query,
  page = '<script type="module" src="/test/release/runtimes/page.js"></script>',
  routeFor = undefined,
) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost')
    if (pathname === '/report') server.emit('report', await json(request))
    if (pathname === '/form') return routeFor((values) => server.emit('report', values))(request, response)
    if (pathname.endsWith('.js')) {
      return response.writeHead(200, { 'content-type': 'text/javascript' }).end(await readFile(join(root, pathname)))
    }
    const policy = query.includes('strict') ? { 'content-security-policy': "default-src 'self'" } : {}
    response.writeHead(200, { 'content-type': 'text/html', ...policy })
    response.end(page)
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const profile = mkdtempSync(join(tmpdir(), 'polydispatch-'))
  const flags = [
    ...[
      '--headless',
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-sync',
      `--user-data-dir=${profile}`,
    ],
    ...[
      '--disable-background-networking',
      '--disable-component-update',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
    // Chromium refuses to start as root with its sandbox on.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ]
  const browser = spawn(
    process.env.CHROMIUM ?? 'chromium',
    [...flags, `http://127.0.0.1:${server.address().port}/?${query}`],
    { stdio: 'ignore', detached: true },
  )
  const exited = once(browser, 'exit')
  try {
    const [report] = await once(server, 'report', { signal: AbortSignal.timeout(60_000) })
    return report
  } finally {
    // The whole group, or its helpers would go on writing to the profile while it is removed.
    process.kill(-browser.pid, 'SIGKILL')
    await exited
    server.close().closeAllConnections()
    await rm(profile, { recursive: true, force: true, maxRetries: 10 })
  }
}

test.each([
  ['open', 0],
  ['strict', 1],
  ['strict&configured', 0],
])('Chromium, %s: %i violations', async (query, violations) => {
  expect(await visit(query)).toEqual({ results, violations })
})

test.each(['application/x-www-form-urlencoded', 'multipart/form-data'])(
  'Chromium posts a real form: %s',
  async (enctype) => {
    const page = `<meta charset="utf-8"><form method="post" action="/form" enctype="${enctype}">
    <input type="hidden" name="gift" value="0"><input type="checkbox" name="gift" value="1" checked>
    <input type="hidden" name="sizes[]" value=""><select name="sizes[]" multiple><option selected>1<option>2<option selected>3</select>
    <input name="lines[0][qty]" value="2"><input name="lines[0][note]" value="[é] & more"><input name="max_price">
    <input type="datetime-local" name="at" value="2024-03-04T10:30"><input type="file" name="photos">
  </form><script>document.forms[0].submit()</script>`
    const signature = [
      t.boolean.named('gift'),
      t.array(t.integer).named('sizes'),
      t.array({ qty: t.integer, note: t.string }).named('lines'),
      t.of(Date).named('at'),
      t.number.named('maxPrice').default(9),
      t.array(File).named('photos').default([]),
    ]
    expect(
      await visit('form', page, (report) => nodeHandler(checked(signature, (...values) => report(values)))),
    ).toEqual([true, [1, 3], [{ qty: 2, note: '[é] & more' }], new Date('2024-03-04T10:30Z'), 9, []])
  },
)

test('the testing entry passes its tests on fast-check 5, which needs current Node', () => {
  const args = [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--project',
    'behaviour',
    'test/testing/audit',
    'test/testing/values',
  ]
  const env = { ...process.env, FAST_CHECK: 'fast-check-5' }
  const { status, stdout, stderr } = spawnSync(currentNode(), args, {
    cwd: root,
    encoding: 'utf8',
    env,
  })
  expect(status, stdout + stderr).toBe(0)
})
