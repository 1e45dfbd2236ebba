export { arbitrary, argumentsFor } from './arbitrary.js'
export { audit } from './audit.js'
export type { Finding, Report } from './report.js'
