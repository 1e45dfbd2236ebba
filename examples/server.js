// Try: node examples/server.js, then curl 'http://127.0.0.1:3000/search?text=tea&maxPrice=10'
import { serve } from '@hono/node-server'
import { Hono } from 'hono'
import { handler } from 'polydispatch/http'
import { find, search } from './shop.js'

const app = new Hono()
for (const [name, generic] of Object.entries({ search, find })) {
  const handle = handler(generic)
  app.all(`/${name}`, (context) => handle(context.req.raw))
}

serve({ fetch: app.fetch, hostname: '127.0.0.1', port: Number(process.env.PORT ?? 3000) }, ({ port }) => {
  console.log(`Listening on http://127.0.0.1:${port}`)
})
