// Bytes allocated by a call once it is hot. Needs a young generation large enough that no collection interferes.
import { workloads } from './calls.js'
import { loopOver, range } from './support.js'

function bytesPerCall(run, inputs) {
  const loop = loopOver(run, inputs)
  for (const _ of range(200)) loop()
  const samples = range(5).map(() => {
    globalThis.gc()
    const before = process.memoryUsage().heapUsed
    loop()
    return (process.memoryUsage().heapUsed - before) / inputs.length
  })
  return Math.min(...samples)
}

const kept = [undefined]

/** The control shows that the method can see an allocation. */
export const measureAllocation = () => ({
  rows: workloads
    .filter(({ allocates }) => !allocates)
    .map(({ name, inputs, polydispatch }) => ({ name, bytes: bytesPerCall(polydispatch(), inputs) })),
  control: bytesPerCall((a, b) => kept.fill([a, b]).length, workloads[0].inputs),
})
