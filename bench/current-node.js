// Node's current release: the one that CURRENT_NODE names, or else conda-forge's build, which micromamba installs.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const VERSION = '26.10.0'
const prefix = fileURLToPath(new URL(`../.scratch/node-${VERSION}`, import.meta.url))

/** The path of the program. */
export function currentNode() {
  if (process.env.CURRENT_NODE) return process.env.CURRENT_NODE
  const program = `${prefix}/bin/node`
  if (existsSync(program)) return program
  const args = ['create', '-y', '-q', '-p', prefix, '--override-channels', '-c', 'conda-forge', `nodejs=${VERSION}`]
  const { status, stderr } = spawnSync('micromamba', args, { encoding: 'utf8' })
  if (status === 0) return program
  throw new Error(`Node ${VERSION} is needed: put its path in CURRENT_NODE, or micromamba on PATH.\n${stderr ?? ''}`)
}
