import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { UserError } from '../../errors'
import { ANNOUNCE_READY } from '../../host/launch'
import { downloadElectron, findElectron } from './binary'
import { hasDisplay, onStopSignal } from './system'

/** Runs the desktop application to its end. Where it cannot start, gives the reason instead. */
export async function runDesktop(paths: string[]): Promise<{ obstacle: string } | null> {
  if (!hasDisplay()) return { obstacle: 'There is no display for Electron' }
  const root = join(__dirname, '../..')
  const binary = findElectron(root) ?? (await downloadElectron(root))
  if (!binary) return { obstacle: 'Electron’s binary is not available' }

  // Chromium refuses to start as root with its sandbox on.
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : []
  const child = spawn(binary, [root, ANNOUNCE_READY, ...switches, ...paths], {
    // Editors built on Electron set this in their terminals.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  let ready = false
  let stopped = false
  let log = ''
  child.stdout.on('data', (text) => (ready ||= String(text).includes(ANNOUNCE_READY)))
  child.stderr.on('data', (text) => (log = (log + text).slice(-4096)))
  const release = onStopSignal((signal) => {
    stopped = true
    child.kill(signal)
  })
  const failure = await new Promise<string | null>((resolve) => {
    child.on('error', (error) => resolve(error.message))
    child.on('close', (code, signal) => resolve(code === 0 ? null : (signal ?? `exit code ${code}`)))
  })
  release()
  if (failure === null || stopped) return null
  if (ready)
    throw new UserError(
      `The studio stopped unexpectedly (${failure}). Start it again, or try “wheelwright serve”.`,
    )
  return { obstacle: `Electron could not start (${causeIn(log) || failure})` }
}

/** The fatal line of Chromium's log, or else the last, without its bracketed prefix. */
function causeIn(log: string): string {
  const lines = log.trim().split(/\r?\n/)
  const line = lines.find((text) => text.includes('FATAL')) ?? lines[lines.length - 1]
  return line.replace(/^\[.*?\]\s*/, '').replace(/\.$/, '')
}
