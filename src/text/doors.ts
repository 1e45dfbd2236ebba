// How the arguments of `casting(f)` and of its `byName` become inputs.

import { isIterable, isObject } from '../base/values.js'
import { MAX_VALUES } from '../compile/plan/steps.js'
import type { Forms } from '../generic/layout/form.js'
import type { Door, Intake } from '../generic/layout/router.js'
import { gather, type Input, pairsIn } from './input.js'
import { naming } from './limits.js'
import { readerFor } from './reader.js'
import type { TextSettings } from './settings.js'

export function intakeOf(forms: Forms, { positional, named }: Input, source?: unknown): Intake {
  if (positional.length > MAX_VALUES) forms.checkCount(positional.length)
  const inputs: unknown[] = []
  let form = forms.begin()
  for (const value of positional) form = forms.add(form, inputs, undefined, value)
  for (const [name, value] of named) form = forms.add(form, inputs, name, value)
  inputs.push(source)
  return { form, inputs }
}

const NO_NAMES = new Map<string, unknown>()

export const positionalDoor = (settings: TextSettings): Door => ({
  reader: readerFor(settings),
  takesRecord: false,
  take: (forms, positional) => intakeOf(forms, { positional, named: NO_NAMES }),
})

export const namedDoor = (settings: TextSettings): Door => ({
  reader: readerFor(settings),
  takesRecord: true,
  take(forms, [source], table) {
    const named = naming(table.name, () => gather(pairsIn(source), table, settings.limits))
    const isOwnRecord = isObject(source) && !isIterable(source) && Object.keys(source).every((key) => named.has(key))
    return intakeOf(forms, { positional: [], named }, isOwnRecord ? source : undefined)
  },
})
