import { execFile } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import type { TestContext } from 'vitest'
import { bagBytes, hasTool, mcapBytes, numbers } from '../support/recordings'
import { NO_SOCAT } from '../support/devices'

export const SLOW = { timeout: 900_000 }

export function needPackaging(context: TestContext) {
  context.skip(!process.env.WHEELWRIGHT_TEST_PACKAGES, 'is slow: run it with npm run test:package')
  context.skip(Boolean(NO_SOCAT) || !hasTool('bzip2'), 'needs socat and bzip2')
}

/** As from a user's shell: without what npm and Vitest set for this test, and with no Electron on offer. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(NODE_ENV|NODE_PATH|ELECTRON_.*|npm_(config_(local_)?prefix|package_.*|lifecycle_.*))$/.test(name),
  ),
)
env.PATH = env.PATH.split(':')
  .filter((folder) => !folder.includes('node_modules'))
  .join(':')

/** Gives the output, or throws with it. */
export async function shell(cwd: string, command: string, ...args: (string | number)[]) {
  const running = promisify(execFile)(command, args.map(String), { cwd, env })
  const { stdout } = await running.catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`)
  })
  return stdout
}

/** One recording for each WebAssembly codec, of `count` scans. With no index, even counting them expands them. */
export async function writeCompressed(folder: string, count: number) {
  const [zstd, bz2] = [join(folder, 'zstd scans.mcap'), join(folder, 'bz2 scans.bag')]
  writeFileSync(
    zstd,
    await mcapBytes(numbers(count), { compression: 'zstd', useStatistics: false, useChunkIndex: false }),
  )
  writeFileSync(bz2, bagBytes(numbers(count), 'bz2', false))
  return [zstd, bz2]
}
