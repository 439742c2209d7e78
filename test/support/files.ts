import { existsSync, mkdtempSync, realpathSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { onTestFinished, type TestContext } from 'vitest'

/** A path under the real data; skips the test where that is absent. */
export function realData(context: TestContext, path: string) {
  const file = resolve('../shared/data', path)
  context.skip(!existsSync(file), `needs ../shared/data/${path}`)
  return file
}

/** An empty folder that lasts as long as the calling test. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'wheelwright-')))
  // Chromium's helpers write for a moment after their parent is killed. Unlike rmSync, a retry lists anew.
  onTestFinished(() => rm(folder, { recursive: true, force: true, maxRetries: 10 }))
  return folder
}
