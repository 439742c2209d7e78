import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createInterface } from 'node:readline'
import { PYTHON } from './isolate'

/** Starts peer.py. Each call gives it one command, and resolves with its answer. */
export function startPeer(env: NodeJS.ProcessEnv = {}) {
  const child = spawn(PYTHON, ['-B', 'test/ros/peer.py'], { env: { ...process.env, ...env } })
  let stderr = ''
  child.stderr.on('data', (text) => (stderr += text))
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]()
  const closed = once(child, 'close')
  async function ask(command: string, args: object = {}) {
    child.stdin.write(`${JSON.stringify({ do: command, ...args })}\n`)
    const { value, done } = await answers.next()
    if (done) throw new Error(`The peer ended: ${stderr}`)
    return JSON.parse(value)
  }
  return Object.assign(ask, { pid: child.pid!, stop: async () => void (child.stdin.end(), await closed) })
}

/** Starts the built `run --ros --json`. */
export function startRun(args: string[], env: NodeJS.ProcessEnv = process.env) {
  const child = spawn(process.execPath, ['out/main/cli.js', 'run', '--ros', '--json', ...args], { env })
  const output = { stdout: '', stderr: '' }
  child.stdout.on('data', (text) => (output.stdout += text))
  child.stderr.on('data', (text) => (output.stderr += text))
  const closed = once(child, 'close')
  return {
    child,
    output,
    rosPid: () => Number(readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8').split(' ')[0]),
    async stop() {
      child.kill('SIGINT')
      const [status] = await closed
      const json = output.stdout ? JSON.parse(output.stdout) : {}
      const counts = Object.fromEntries((json.topics ?? []).map(({ name, count }) => [name, count]))
      return { status, json, counts, stderr: output.stderr }
    },
  }
}
