export { hook } from './hook.js'
export type { Hook, HookMembers, HookOptions } from './types.js'
