import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { WebSocketServer } from 'ws'
import { messageOf, UserError } from '../../errors'
import { readPageFile, SECURITY_HEADERS } from '../../host/pages'
import type { Studio } from '../../studio/studio'
import { admit } from './access'
import { attachPage, MAX_CALL_BYTES } from './socket'
import { storeUpload } from './upload'

const ADDRESS = '127.0.0.1'

export interface StudioServer {
  /** With the token. */
  url: string
  close(): void
}

interface Answer {
  status: number
  body: string | Buffer
  type?: string
}

/** Port 0 takes any free one. */
export async function startServer(studio: Studio, port: number, stateFolder: string): Promise<StudioServer> {
  const token = randomBytes(24).toString('hex')
  // An upload of a long recording through a tunnel may take any time.
  const server = createServer({ requestTimeout: 0 }, async (request, response) => {
    const { status, body, type } = await answer(request, token, stateFolder).catch((error): Answer => ({
      status: error instanceof UserError ? 400 : 500,
      body: messageOf(error),
    }))
    response
      .writeHead(status, { ...SECURITY_HEADERS, 'Content-Type': type ?? 'text/plain; charset=utf-8' })
      .end(body)
  })
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_CALL_BYTES })
  server.on('upgrade', (request, stream, head) => {
    const admission = admit(request, token)
    if ('path' in admission && admission.path === '/socket') {
      return sockets.handleUpgrade(request, stream, head, (socket) => attachPage(socket, studio))
    }
    stream.on('error', () => stream.destroy())
    stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy())
  })
  await listen(server, port)
  return {
    url: `http://${ADDRESS}:${(server.address() as AddressInfo).port}/?token=${token}`,
    close() {
      server.close()
      server.closeAllConnections()
      for (const socket of sockets.clients) socket.terminate()
    },
  }
}

async function answer(request: IncomingMessage, token: string, stateFolder: string): Promise<Answer> {
  const admission = admit(request, token)
  if ('refusal' in admission) return { status: 403, body: admission.refusal }
  const { path, query } = admission
  if (request.method === 'POST' && path === '/upload') {
    return {
      status: 201,
      body: await storeUpload(request, query.get('name') ?? '', stateFolder, query.get('drop')),
    }
  }
  if (request.method !== 'GET' && request.method !== 'HEAD')
    return { status: 405, body: 'Method not allowed.' }
  const file = await readPageFile(path === '/' ? 'index.html' : path.slice(1))
  if (!file) return { status: 404, body: 'Not found.' }
  const body = path === '/' ? String(file.body).replaceAll('"./assets/', `"/${token}/assets/`) : file.body
  return { status: 200, body, type: file.type }
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, ADDRESS), 'listening')
  } catch (error) {
    const busy = (error as NodeJS.ErrnoException).code === 'EADDRINUSE'
    const cause = busy ? 'is in use by another program' : `cannot be used (${messageOf(error)})`
    throw new UserError(
      `Port ${port} ${cause}. Choose another with --port, or leave --port out to get a free one.`,
    )
  }
}
