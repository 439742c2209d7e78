import { decode, encode } from 'cbor-x/index-no-eval'
import type { CallMessage, ServerMessage } from '../../main/cli/serve/socket'
import type { Bridge, Reply } from '../../main/studio/bridge'
import type { StudioEvent } from '../../main/studio/events'

const RETRY_MS = 1000
const LOST =
  'The connection to “wheelwright serve” was lost. Check that it and any SSH tunnel are still running. ' +
  'If it was restarted, open the new address that it printed.'

function listen<T>(listeners: Set<T>, listener: T): () => void {
  listeners.add(listener)
  return () => void listeners.delete(listener)
}

/** The bridge to the server that sent this page. Routes keep the page's port and token. */
export function connectToServer(pageUrl: string): Bridge {
  const route = (path: string): URL => Object.assign(new URL(pageUrl), { pathname: path, hash: '' })
  const eventListeners = new Set<(event: StudioEvent) => void>()
  const connectionListeners = new Set<(connected: boolean) => void>()
  const pending = new Map<number, (reply: Reply) => void>()
  const unsent: CallMessage[] = []
  let nextId = 0
  let connected: boolean | undefined
  let socket: WebSocket

  function setConnected(now: boolean): void {
    if (connected === now) return
    connected = now
    for (const listener of connectionListeners) listener(now)
  }

  function flush(): void {
    if (socket.readyState !== WebSocket.OPEN) return
    for (const message of unsent.splice(0)) socket.send(new Uint8Array(encode(message)))
  }

  function receive(message: ServerMessage): void {
    if ('event' in message) return eventListeners.forEach((listener) => listener(message.event))
    pending.get(message.id)?.(message.reply)
    pending.delete(message.id)
  }

  function connect(): void {
    socket = new WebSocket(route('/socket').href.replace(/^http/, 'ws'))
    socket.binaryType = 'arraybuffer'
    socket.onmessage = ({ data }) => receive(decode(new Uint8Array(data)))
    socket.onopen = () => {
      flush()
      setConnected(true)
    }
    socket.onclose = () => {
      // Waiting calls fail too: a save that ran minutes after the click would be a surprise.
      unsent.length = 0
      for (const answer of pending.values()) answer({ ok: false, error: LOST })
      pending.clear()
      setConnected(false)
      setTimeout(connect, RETRY_MS)
    }
  }

  connect()
  return {
    call: (method, input) =>
      new Promise((answer) => {
        const id = nextId++
        pending.set(id, answer)
        unsent.push({ id, method, input })
        flush()
      }),
    subscribe: (listener) => listen(eventListeners, listener),
    onConnection: (listener) => listen(connectionListeners, listener),
    async pathOf(file, drop) {
      const url = route('/upload')
      url.searchParams.set('name', file.name)
      if (drop) url.searchParams.set('drop', drop)
      const response = await fetch(url, { method: 'POST', body: file }).catch(() => {
        throw new Error(
          `“${file.name}” could not be sent. Check that it is a file, not a folder, and that the server is running.`,
        )
      })
      const text = await response.text()
      if (!response.ok) throw new Error(text)
      return text
    },
  }
}
