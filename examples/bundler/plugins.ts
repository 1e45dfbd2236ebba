import { readFile } from 'node:fs/promises'
import { basename, dirname, isAbsolute, resolve } from 'node:path'
import { t } from 'polydispatch'
import type { Plugin } from './host.js'

export const data: Plugin = {
  name: 'data',
  transform: [
    { signature: [t.string, /\.json$/], handler: (text) => `export default ${JSON.stringify(JSON.parse(text))}` },
    { signature: [t.string, /\.txt$/], handler: (text) => `export default ${JSON.stringify(text.trim())}` },
  ],
}

export const platform: Plugin = {
  name: 'platform',
  resolveId: { signature: ['virtual:platform'], handler: (source) => source },
  load: { signature: ['virtual:platform'], handler: () => `export default ${JSON.stringify(process.platform)}` },
}

export const files: Plugin = {
  name: 'files',
  resolveId: (source, importer = '') =>
    isAbsolute(source) || /^\.\.?\//.test(source) ? resolve(dirname(importer), source) : null,
  load: { signature: [t.string.where(isAbsolute)], handler: (path) => readFile(path, 'utf8') },
  transform: { signature: [/^\ufeff/], handler: (text) => text.slice(1), before: 'data' },
}

export const report: Plugin = {
  name: 'report',
  buildEnd: (ids) =>
    console.error(
      `Bundled ${ids
        .map((id) => basename(id))
        .sort()
        .join(', ')}`,
    ),
}
