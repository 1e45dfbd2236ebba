import { printSchemasByStructure } from './structure.js'

export { fromSchema } from './from-schema.js'
export type { JsonSchema } from './standard.js'
export { type JsonSchemaOptions, toJsonSchema } from './to-json-schema.js'
export { type StandardJsonSchema, toStandardJsonSchema } from './to-standard.js'

// Importing this entry is how a program that uses only the core asks for it.
printSchemasByStructure()
