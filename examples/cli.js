// Try: node examples/cli.js search tea --max-price 10
import { run } from 'polydispatch/cli'
import { count, find, search } from './shop.js'

await run({ search, find, count }, { name: 'shop', version: '1.0.0' })
