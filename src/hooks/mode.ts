import { mustBe, needOptions, refuse } from '../base/validate.js'

/** How a hook combines its handlers. */
export interface Mode {
  readonly combine: 'all' | 'none' | 'first' | 'pipe'
  readonly async: 'series' | 'parallel' | undefined
  readonly collects: boolean
}

export function toMode(options: unknown): Mode {
  const { combine = 'all', async, errors } = needOptions(options, ['combine', 'async', 'errors'])
  if (combine !== 'all' && combine !== 'none' && combine !== 'first' && combine !== 'pipe') {
    mustBe('combine', '"all", "none", "first" or "pipe"', combine)
  }
  if (async !== undefined && async !== 'series' && async !== 'parallel')
    mustBe('async', '"series" or "parallel"', async)
  if (errors !== undefined && errors !== 'collect') mustBe('errors', '"collect"', errors)
  if (async === 'parallel' && (combine === 'first' || combine === 'pipe')) {
    refuse(`With combine: "${combine}" each handler waits for the one before it, so async must be "series".`)
  }
  return { combine, async, collects: !!errors }
}
