import { hook } from 'polydispatch/hooks'

export const greet = hook('greet')
