import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './programs.js'

/** The TypeScript blocks of a page. One whose first line is `// name.ts` is that file, and others may import it. */
export const examplesOn = (page) =>
  [...readFileSync(join(root, page), 'utf8').matchAll(/^```ts\n(.*?)^```\n(?:\n```text ?(\w*)\n(.*?)^```)?/gms)].map(
    ([, code, kind, shown = ''], index) => {
      const file = /^\/\/ (\w+)\.ts\n/.exec(code)?.[1]
      return {
        name: file ?? `${page.replace(/^docs\/|\.md$/g, '')}-${index + 1}`,
        isFile: !!file,
        code,
        kind: kind || (code.includes("from 'vitest'") ? 'test' : 'output'),
        shown,
      }
    },
  )
