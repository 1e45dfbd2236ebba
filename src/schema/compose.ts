// Puts JSON Schemas together.

import { isArray, isObject, isString } from '../base/values.js'
import type { JsonObject, JsonSchema } from './standard.js'

/** Keywords whose meaning depends on those beside them. */
const NEIGHBOURS = [
  ['properties', 'additionalProperties', 'patternProperties'],
  ['prefixItems', 'items'],
]

export function intersection(parts: readonly JsonSchema[]): JsonSchema {
  const merged: JsonSchema = {}
  const apart: unknown[] = []
  for (const given of parts) {
    const part = merged.type === 'integer' && given.type === 'number' ? { ...given, type: 'integer' } : given
    const clashes = (key: string): boolean =>
      key in merged && merged[key] !== part[key]
        ? true
        : NEIGHBOURS.some((keys) => keys.includes(key) && keys.some((each) => each in merged))
    if (Object.keys(part).some(clashes)) apart.push(part)
    else Object.assign(merged, part)
  }
  return apart.length ? { ...merged, allOf: [...(isArray(merged.allOf) ? merged.allOf : []), ...apart] } : merged
}

const MAPS_OF_SCHEMAS = ['properties', 'patternProperties', '$defs', 'definitions', 'dependentSchemas']
const VALUES = ['default', 'examples', 'const', 'enum']

/** A copy in which each schema directly inside has been through `change`. */
export function mapSubschemas(json: JsonObject, change: (inner: JsonObject) => JsonSchema): JsonSchema {
  const inner = (value: unknown): unknown =>
    isArray(value) ? value.map(inner) : isObject(value) ? change(value) : value
  const entries = Object.entries(json).map(([key, value]) => {
    if (VALUES.includes(key)) return [key, structuredClone(value)]
    const isMap = MAPS_OF_SCHEMAS.includes(key) && isObject(value)
    return [
      key,
      isMap ? Object.fromEntries(Object.entries(value).map(([name, each]) => [name, inner(each)])) : inner(value),
    ]
  })
  return Object.fromEntries(entries)
}

/** A copy for the place `base` in another schema. */
export function relocated(json: JsonObject, base: string, hidesValues: boolean): JsonSchema {
  const copy = mapSubschemas(json, (inner) => relocated(inner, base, hidesValues))
  if (isString(copy.$ref)) copy.$ref = copy.$ref.replace(/^#(?=\/|$)/, () => base)
  for (const key of hidesValues ? VALUES : []) delete copy[key]
  return copy
}
