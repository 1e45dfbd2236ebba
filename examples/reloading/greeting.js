// Under Vite, each saved version of this module takes the place of the one before.
import { plugin } from 'polydispatch'
import { greet } from './host.js'

plugin('greeting', (on) => void on(greet).register([(name) => name !== ''], (name) => `Hello, ${name}`), {
  replace: true,
})

import.meta.hot?.accept()
