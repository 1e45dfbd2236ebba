import { readFile } from 'node:fs/promises'
import { dirname, isAbsolute, join } from 'node:path'
import { t } from 'polydispatch'
import { load, resolve, transform } from '../host.js'

export default function files(on) {
  on(resolve).register([/^\.\.?\//], (path, importer) => join(dirname(importer), path))
  on(load).register([t.string.where(isAbsolute)], (path) => readFile(path, 'utf8'))
  on(transform).register([/^\ufeff/], (source) => source.slice(1), { before: 'data' })
}
