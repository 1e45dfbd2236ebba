// The caller's objects are never changed, so one that needs a default or a transform is copied.
import { type Fields, isPlain } from '../../base/values.js'

/** An object to put changed fields in. */
export const copyOf = (value: Fields): Fields =>
  // Adding a field to an object made by spreading is many times slower.
  isPlain(value) ? Object.assign({}, value) : Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value))
