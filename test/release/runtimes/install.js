// Installs the other runtimes. Chromium comes from the system: on PATH, in CHROMIUM, or from apt where that is possible.
import { execSync, spawnSync } from 'node:child_process'
import { currentNode } from '../../../bench/current-node.js'

execSync('npm ci', { cwd: new URL('.', import.meta.url), stdio: 'inherit' })
currentNode()

if (spawnSync(process.env.CHROMIUM ?? 'chromium', ['--version']).status !== 0) {
  if (process.getuid?.() !== 0 || spawnSync('apt-get', ['--version']).status !== 0) {
    console.error('Chromium is needed: put `chromium` on PATH, or its path in CHROMIUM.')
    process.exit(1)
  }
  execSync('apt-get update -qq && apt-get install -y -qq chromium', { stdio: 'inherit' })
}
