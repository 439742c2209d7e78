import type { Socket } from 'node:net'
import { WebSocket } from 'ws'
import { SUBPROTOCOLS } from './protocol'

export interface LinkLimits {
  /** Seconds between pings. The link's other waits are multiples of it. */
  beat: number
  largestMessage: number
}

export interface LinkListener {
  opened(send: (text: string) => void): void
  frame(data: Buffer, binary: boolean): void
  lost(why: 'closed' | 'dead' | 'oversize'): void
}

// In beats.
const HANDSHAKE = 6
const DEAD = 6
const FIRST_RETRY = 0.25
const SLOWEST_RETRY = 5

/** Rejects if the first connection fails. After that it connects again and again, until the result is called. */
export function keepLink(
  url: string,
  limits: LinkLimits,
  listener: LinkListener,
): Promise<() => Promise<void>> {
  const beat = 1000 * limits.beat
  let socket: WebSocket
  let retry: NodeJS.Timeout | undefined
  let delay = FIRST_RETRY
  let established = false
  let closing: Promise<void> | undefined

  function close(): Promise<void> {
    clearTimeout(retry)
    if (socket.readyState === WebSocket.CLOSED) return Promise.resolve()
    // A dead link never answers the goodbye.
    const impatience = setTimeout(() => socket.terminate(), beat / 2)
    const closed = new Promise<void>((resolve) => socket.once('close', () => resolve()))
    socket.close(1000)
    return closed.finally(() => clearTimeout(impatience))
  }

  return new Promise((resolve, reject) => {
    function connect(): void {
      let why: Parameters<LinkListener['lost']>[0] = 'closed'
      let heart: NodeJS.Timeout | undefined
      let stream: Socket
      socket = new WebSocket(url, SUBPROTOCOLS, {
        handshakeTimeout: Math.max(HANDSHAKE * beat, 1000),
        maxPayload: limits.largestMessage,
        skipUTF8Validation: true,
      })
      socket.on('upgrade', (response) => (stream = response.socket))
      socket.on('open', () => {
        let [bytes, quiet, beats] = [0, 0, 0]
        // Bytes count as life, since a pong queues behind a large map. So do beats, not seconds: we may be the busy one.
        heart = setInterval(() => {
          quiet = stream.bytesRead === bytes ? quiet + 1 : 0
          bytes = stream.bytesRead
          if (++beats === DEAD) delay = FIRST_RETRY
          if (quiet < DEAD) return socket.ping()
          why = 'dead'
          socket.terminate()
        }, beat)
        established = true
        listener.opened((text) => socket.send(text))
        resolve(() => (closing ??= close()))
      })
      socket.on('message', (data, binary) => closing || listener.frame(data as Buffer, binary))
      socket.on('error', (error: NodeJS.ErrnoException) => {
        if (error.code === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH') why = 'oversize'
        reject(error)
        socket.terminate()
      })
      socket.on('close', () => {
        clearInterval(heart)
        if (closing || !established) return
        retry = setTimeout(connect, delay * beat)
        delay = Math.min(2 * delay, SLOWEST_RETRY)
        if (heart) listener.lost(why)
      })
    }
    connect()
  })
}
