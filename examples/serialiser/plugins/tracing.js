import { t } from 'polydispatch'

/** Logs every call. Its priority puts it before all other methods, however specific. */
export default function tracing(on, serialise) {
  let depth = 0
  const trace = ({ next }, format, value) => {
    console.log(`${'  '.repeat(++depth)}${format} <- ${value?.constructor?.name ?? value}`)
    try {
      return next(format, value)
    } finally {
      depth--
    }
  }
  on(serialise).wrap([t.any, t.any], trace, { priority: 100 })
}
