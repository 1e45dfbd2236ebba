// One generic as a function, a route, a command line and a tool of the MCP SDK, with its parameters described once.
import { Client } from '@modelcontextprotocol/client'
import { InMemoryTransport, McpServer } from '@modelcontextprotocol/server'
import { run } from 'polydispatch/cli'
import { handler } from 'polydispatch/http'
import { toStandardJsonSchema } from 'polydispatch/schema'
import { search } from './shop.js'

console.log(JSON.stringify(search('tea', 10)))

const response = await handler(search)(new Request('http://localhost/?text=tea&max_price=10'))
console.log(await response.text())

const server = new McpServer({ name: 'shop', version: '1.0.0' })
server.registerTool('search', { inputSchema: toStandardJsonSchema(search) }, (values) => ({
  content: [{ type: 'text', text: JSON.stringify(search.byName(values)) }],
}))
const client = new Client({ name: 'example', version: '1.0.0' })
const [near, far] = InMemoryTransport.createLinkedPair()
await Promise.all([server.connect(far), client.connect(near)])
const { content } = await client.callTool({ name: 'search', arguments: { text: 'tea', maxPrice: 10 } })
console.log(content[0].text)
await client.close()

await run(search, { argv: ['tea', '--max-price', '10'] })
