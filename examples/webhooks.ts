// A router for GitHub's webhooks, run on the payloads that GitHub publishes. Leave a case out and it does not compile.
// Try: npx esbuild examples/webhooks.ts | node --input-type=module
import { createRequire } from 'node:module'
import type { EventPayloadMap as Events } from '@octokit/webhooks-types'
import { dispatch, t } from 'polydispatch'

type Followed = 'push' | 'issues' | 'star' | 'ping'
type Delivery = { [Name in keyof Events]: [name: Name, payload: Events[Name]] }[keyof Events]

const followed = t.oneOf('push', 'issues', 'star', 'ping')

export const summarise = dispatch<(...delivery: Extract<Delivery, [Followed, unknown]>) => string>('summarise')
  .register(['push', { deleted: true }], (_, { ref }) => `deleted ${ref}`)
  .register(['push', { deleted: false }], (_, { commits, ref }) => `${commits.length} commits to ${ref}`)
  .register(['issues', { action: 'opened' }], (_, { issue }) => `opened "${issue.title}"`)
  .register(['issues', { action: 'labeled' }], (_, { label }) => `labelled ${label?.name}`)
  .register(['issues', t.any], (_, { action, issue }) => `${action} issue ${issue.number}`)
  .register(['star', { action: 'created' }], (_, { starred_at }) => `starred on ${starred_at.slice(0, 10)}`)
  .register(['star', { action: 'deleted' }], (_, { sender }) => `unstarred by ${sender.login}`)
  .register(['ping', t.any], (_, { zen }) => zen)
  .exhaustive()

const isFollowed = (delivery: Delivery): delivery is Extract<Delivery, [Followed, unknown]> =>
  followed.test(delivery[0])

// The payloads come from @octokit/webhooks-examples, under the MIT licence.
const published: { name: string; examples: unknown[] }[] = createRequire(import.meta.url)('@octokit/webhooks-examples')
// A server would trust them in the same way, once it had checked their signature.
const deliveries = published.flatMap(({ name, examples }) => examples.map((payload) => [name, payload] as Delivery))

const lines = deliveries.filter(isFollowed).map((delivery) => `${delivery[0]}: ${summarise(...delivery)}`)
console.log([...new Set(lines)].join('\n'))
console.log(`${lines.length} of ${deliveries.length} deliveries followed`)
