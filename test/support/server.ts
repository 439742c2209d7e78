import { spawn } from 'node:child_process'
import { resolve } from 'node:path'
import { onTestFinished } from 'vitest'
import { scratchFolder } from './files'
import { firstLine, stop } from './machine'

/** Starts the built command line, and waits for its first line of output or its end. */
export async function startCli(args: string[], env: NodeJS.ProcessEnv = {}) {
  const home = env.WHEELWRIGHT_HOME ?? scratchFolder()
  const child = spawn(process.execPath, [resolve('out/main/cli.js'), ...args], {
    env: { ...process.env, ELECTRON_SKIP_BINARY_DOWNLOAD: '1', ...env, WHEELWRIGHT_HOME: home },
  })
  onTestFinished(async () => void (await stop(child)))
  let stderr = ''
  child.stderr.on('data', (text) => (stderr += text))
  const exited = new Promise((done) => child.on('close', done))
  const line = await firstLine(child.stdout)
  child.stdout.resume()
  return { child, home, line, exited, stderr: () => stderr }
}

export async function startServe(args: string[] = [], home?: string) {
  const cli = await startCli(['serve', '--no-open', ...args], { WHEELWRIGHT_HOME: home })
  if (!cli.line) throw new Error(`serve did not start: ${cli.stderr()}`)
  return { ...cli, url: cli.line }
}
