// tapable's interface on polydispatch's hooks, as thin as webpack allows. Interceptors, loops, callbacks and
// parallel bail hooks have no counterpart, and stay with tapable, as do its HookMap and MultiHook.
const { promisify } = require('node:util')
const { plugin } = require('polydispatch')
const { hook } = require('polydispatch/hooks')

const counts = { made: 0, calls: 0 }

function adapted(Original, combine) {
  return class {
    constructor(args = [], name = undefined) {
      counts.made++
      this.args = args
      this.name = name
      this.call = hook(name ?? 'hook', { combine })
      this.taps = []
    }

    get interceptors() {
      return this.original?.interceptors ?? []
    }

    tap(given, fn) {
      const options = typeof given === 'string' ? { name: given } : given
      this.taps.push({ type: 'sync', fn, ...options })
      if (this.original) return this.original.tap(options, fn)
      const { name, stage = 0, before } = options
      return plugin(name, (on) => void on(this.call).register([], fn, { priority: -stage, before }))
    }

    isUsed() {
      return this.original ? this.original.isUsed() : this.call.hasHandlers
    }

    withOptions(options) {
      return {
        tap: (given, fn) => this.tap({ ...options, ...(typeof given === 'string' ? { name: given } : given) }, fn),
      }
    }

    intercept(interceptor) {
      if (!this.original) {
        this.original = new Original(this.args, this.name)
        for (const { fn, type, ...options } of this.taps) this.original.tap(options, fn)
        this.call = (...args) => this.original.call(...args)
      }
      this.original.intercept(interceptor)
    }

    callAsync(...args) {
      const callback = args.pop()
      let result
      try {
        result = this.call(...args)
      } catch (error) {
        return callback(error)
      }
      return callback(null, result)
    }

    promise(...args) {
      return promisify(this.callAsync).apply(this, args)
    }
  }
}

exports.counts = counts

/** Puts polydispatch behind tapable's synchronous hooks. */
exports.install = (tapable) => {
  const combinations = { SyncHook: 'none', SyncBailHook: 'first', SyncWaterfallHook: 'pipe' }
  for (const [name, combine] of Object.entries(combinations)) tapable[name] = adapted(tapable[name], combine)
}
