import { configure } from '../../../dist/index.js'
import { tour } from './tour.js'

let violations = 0
document.addEventListener('securitypolicyviolation', () => violations++)
if (location.search.includes('configured')) configure({ codegen: false })

const results = await tour().catch(String)
// Violations are reported in a later task.
await new Promise((resolve) => setTimeout(resolve, 500))
await fetch('/report', { method: 'POST', body: JSON.stringify({ results, violations }) })
