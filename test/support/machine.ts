import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { createInterface } from 'node:readline'
import type { Readable } from 'node:stream'
import { onTestFinished, type TestContext } from 'vitest'
import { findElectron } from '../../main/cli/launch/binary'
import { hasDisplay } from '../../main/cli/launch/system'

/** Skips the test where something is absent, or fails it where windows are required. */
function need(context: TestContext, found: string | null | undefined, what: string) {
  if (found) return found
  if (process.env.WHEELWRIGHT_REQUIRE_WINDOWS === '1') throw new Error(`This test needs ${what}.`)
  return context.skip(`needs ${what}`)
}

function onPath(...names: string[]) {
  const folders = (process.env.PATH ?? '').split(delimiter)
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync)
}

export function needElectron(context: TestContext) {
  return need(context, findElectron(process.cwd()), 'Electron’s binary (npx install-electron)')
}

export function needChromium(context: TestContext) {
  const found = process.env.WHEELWRIGHT_CHROMIUM || onPath('chromium', 'chromium-browser', 'google-chrome')
  return need(context, found, 'chromium on PATH, or WHEELWRIGHT_CHROMIUM')
}

/** The environment in which a window can open; starts an Xvfb for the test where there is no display. */
export async function needDisplay(context: TestContext): Promise<Record<string, string>> {
  if (hasDisplay()) return {}
  const binary = need(context, onPath('Xvfb'), 'a display or Xvfb')
  const xvfb = spawn(
    binary,
    ['-displayfd', '1', '-screen', '0', '1600x1000x24', '-nolisten', 'tcp', '-noreset'],
    {
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  )
  onTestFinished(async () => void (await stop(xvfb)))
  return { DISPLAY: `:${await firstLine(xvfb.stdout)}` }
}

/** Undefined where the stream ends without one. */
export async function firstLine(stream: Readable) {
  for await (const line of createInterface(stream)) return line
}

/** Ends a process that the test started, and gives its exit code. */
export async function stop(child: ChildProcess, signal: NodeJS.Signals = 'SIGTERM') {
  if (child.exitCode === null && child.signalCode === null) {
    child.kill(signal)
    await once(child, 'exit')
  }
  return child.exitCode
}
