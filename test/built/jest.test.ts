import { expect, test } from 'vitest'
import { node } from '../support/programs.js'

test('a slice of the behaviour holds inside Jest’s realm, and under its fake timers', () => {
  const config = {
    testMatch: ['<rootDir>/test/built/jest/*.test.cjs'],
    roots: ['<rootDir>/test/built/jest'],
    transform: {},
    watchman: false,
  }
  const { status, stderr } = node(['node_modules/jest/bin/jest.js', '--runInBand', '--config', JSON.stringify(config)])
  expect([status, stderr]).toEqual([0, expect.stringContaining('12 passed')])
})
