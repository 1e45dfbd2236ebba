import fc from 'fast-check'

// `npm run fuzz` sets FUZZ to the seconds that each property may take, and leaves the seed to chance.
const seconds = Number(process.env.FUZZ)

fc.configureGlobal(
  seconds ? { numRuns: 1e9, interruptAfterTimeLimit: seconds * 1000 } : { seed: 20_240_304, numRuns: 300 },
)
