// Programs whose cost to the compiler is measured, and held to a budget by the tests.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

const range = (count) => Array.from({ length: count }, (_, index) => index)

const results = ['x.value', 'String(x.value)', 'x.value > 0']
const callsOf = (count) => range(count).map((n) => `export const r${n} = f({ kind: 'k${n}', value: ${n} })`)

export const chain = (count) => [
  "import { dispatch, t } from 'polydispatch'",
  "const f = dispatch('f')",
  ...range(count).map((n) => `  .register([{ kind: 'k${n}', value: t.number }], (x) => ${results[n % 3]})`),
  ...callsOf(count),
]

export const overloads = (count) => [
  ...range(count).map(
    (n) => `declare function f(x: { kind: 'k${n}'; value: number }): ${['number', 'string', 'boolean'][n % 3]}`,
  ),
  ...callsOf(count),
]

function declarationsOf(name, file) {
  const manifest = createRequire(import.meta.url).resolve(`${name}/package.json`)
  return readFileSync(join(dirname(manifest), file), 'utf8')
}

const [eventMap] = /interface EventPayloadMap \{[^}]*\}/.exec(declarationsOf('@octokit/webhooks-types', 'schema.d.ts'))
const events = [...eventMap.matchAll(/^ {2}(\w+):/gm)].map(([, name]) => name)

const webhookTypes = [
  "import type { EventPayloadMap as Events, WebhookEvent } from '@octokit/webhooks-types'",
  'type Delivery = { [K in keyof Events]: [name: K, payload: Events[K]] }[keyof Events]',
]

const router = (contract, payload = 't.any') => [
  ...webhookTypes,
  "import { dispatch, t } from 'polydispatch'",
  `export const route = dispatch<${contract}>('route')`,
  ...events.map((name) => `  .register(['${name}', ${payload}], (name, payload) => name + Object.keys(payload))`),
  '  .exhaustive()',
]

/** One case for each of GitHub's events. */
export const webhooks = {
  switch: [
    ...webhookTypes,
    'export function route(...[name, payload]: Delivery): string { switch (name) {',
    ...events.map((name) => `  case '${name}': return name + Object.keys(payload)`),
    '} }',
  ],
  'ts-pattern': [
    ...webhookTypes,
    "import { match, P } from 'ts-pattern'",
    'export const route = (...delivery: Delivery): string => match(delivery)',
    ...events.map((name) => `  .with(['${name}', P._], ([name, payload]) => name + Object.keys(payload))`),
    '  .exhaustive()',
  ],
  'a union of pairs': router('(...delivery: Delivery) => string'),
  'a type parameter': router('<K extends keyof Events>(name: K, payload: Events[K]) => string'),
  'two unrelated unions': router('(name: keyof Events, payload: WebhookEvent) => string', 't.object'),
}

// The union `Node` leaves that one kind out.
const kinds = [
  ...new Set(
    [...declarationsOf('@types/estree', 'index.d.ts').matchAll(/^ {4}type: "(\w+)";/gm)].map(([, kind]) => kind),
  ),
].filter((kind) => kind !== 'ImportAttribute')

const nodeType = "import type { Node } from 'estree'"

/** One case for each kind of ESTree node. */
export const walkers = {
  switch: [
    nodeType,
    'export function walk(node: Node): string { switch (node.type) {',
    ...kinds.map((kind) => `  case '${kind}': return node.type + node.loc`),
    '} }',
  ],
  'ts-pattern': [
    nodeType,
    "import { match } from 'ts-pattern'",
    'export const walk = (node: Node): string => match(node)',
    ...kinds.map((kind) => `  .with({ type: '${kind}' }, (node) => node.type + node.loc)`),
    '  .exhaustive()',
  ],
  polydispatch: [
    nodeType,
    "import { dispatch } from 'polydispatch'",
    "export const walk = dispatch<(node: Node) => string>('walk')",
    ...kinds.map((kind) => `  .register([{ type: '${kind}' }], (node) => node.type + node.loc)`),
    '  .exhaustive()',
  ],
}

const [babelUnion] = /^(?:declare )?type Node = .*/m.exec(declarationsOf('@babel/types', 'lib/index.d.ts'))
const babelKinds = babelUnion.split('=')[1].match(/[A-Za-z]\w*/g)
const babelTypes = "import { isExpression, type Node } from '@babel/types'"
const babelWalk = [
  babelTypes,
  "import { dispatch } from 'polydispatch'",
  "export const walk = dispatch<(node: Node) => string>('walk')",
]
const babelCases = babelKinds.map((kind) => `  .register([{ type: '${kind}' }], (node) => node.type + node.start)`)

/** Babel's nodes: one type guard for a fifth of them, or a case for each. */
export const babel = {
  'a guard, ts-pattern': [
    babelTypes,
    "import { match } from 'ts-pattern'",
    "export const walk = (node: Node) => match(node).when(isExpression, (node) => node.type).otherwise(() => '')",
  ],
  'a guard': [...babelWalk, '  .register([isExpression], (node) => node.type)'],
  switch: [
    babelTypes,
    'export function walk(node: Node): string { switch (node.type) {',
    ...babelKinds.map((kind) => `  case '${kind}': return node.type + node.start`),
    '} }',
  ],
  'every kind': [...babelWalk, ...babelCases],
  'every kind, exhaustive': [...babelWalk, ...babelCases, '  .exhaustive()'],
  'every kind, unambiguous': [...babelWalk, ...babelCases, '  .unambiguous()'],
}
