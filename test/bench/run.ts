import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { basename, join } from 'node:path'

const FOLDER = 'test/bench'
const SUFFIX = '.bench.ts'

const known = readdirSync(FOLDER)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => basename(file, SUFFIX))
const named = process.argv.slice(2).map((name) => basename(name, SUFFIX))
const unknown = named.find((name) => !known.includes(name))
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${known.join(', ')}.`)
  process.exit(2)
}

// A process each, so that none inherits another's heap or compiled code.
for (const name of named.length > 0 ? named : known) {
  const { status } = spawnSync(process.execPath, [...process.execArgv, join(FOLDER, name + SUFFIX)], {
    stdio: 'inherit',
  })
  if (status !== 0) process.exitCode = 1
}
