import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { resolve } from 'node:path'
import { decode, encode } from 'cbor-x'
import { onTestFinished } from 'vitest'
import { WebSocket } from 'ws'
import { scratchFolder } from './files'
import { firstLine, stop } from './machine'

/** Starts the built command line, and waits for its first line of output or its end. */
export async function startCli(
  args: string[],
  env: NodeJS.ProcessEnv = {},
  bin = resolve('out/main/cli.js'),
) {
  const home = env.WHEELWRIGHT_HOME ?? scratchFolder()
  const child = spawn(process.execPath, [bin, ...args], {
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

/** Calls a served studio as its page does. Gives the value, or throws the message that the page would show. */
export function callServer(url: string) {
  return async (method: string, input?: unknown) => {
    const socket = new WebSocket(url.replace('http', 'ws').replace('/?', '/socket?'))
    await once(socket, 'open')
    socket.send(encode({ id: 0, method, input }))
    const reply = await new Promise((done) =>
      socket.on('message', (data) => decode(data).reply && done(decode(data).reply)),
    )
    socket.close()
    if (!reply.ok) throw new Error(reply.error)
    return reply.value
  }
}
