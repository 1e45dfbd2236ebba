// Stryker runs tests in threads, which take no `--expose-gc`.
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

setFlagsFromString('--expose-gc')
globalThis.gc ??= runInNewContext('gc')
