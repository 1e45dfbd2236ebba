import { dispatch, singledispatch } from 'polydispatch'
import type { Animal, Shape } from './support.js'

export const area = dispatch<(shape: Shape, scale?: number) => number>('area')
export const speak = dispatch<(this: { volume: number }, animal: Animal) => string>('speak', { ties: 'last' })
export const format = singledispatch((value: unknown, digits: number) => `${value}${digits}`)
