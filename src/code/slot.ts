import type { Callable } from '../base/values.js'

/**
 * Holds generated code, once there is any.
 *
 * V8 treats a property of a known object's prototype as a constant. So the code goes on a prototype of its own: where
 * V8 inlines a function that reads `run`, it inlines that code too, however many there are, and undoes it on a change.
 */
export interface Slot {
  readonly run: Callable | undefined
}

const EMPTY: Slot = { run: undefined }

export const newSlot = (): Slot => Object.create(EMPTY)

/** With no code, empties it. */
export function fill(slot: Slot, run?: Callable): void {
  if (run !== slot.run) Object.setPrototypeOf(slot, run ? { run } : EMPTY)
}
