export { arbitrary, argumentsFor } from './arbitrary.js'
export { audit } from './audit/audit.js'
export type { Finding, Report } from './audit/report.js'
