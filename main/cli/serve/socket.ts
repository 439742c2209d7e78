import { decode, encode } from 'cbor-x/index-no-eval'
import type { RawData, WebSocket } from 'ws'
import { z } from 'zod'
import { LIMITS } from '../../limits'
import type { Reply } from '../../studio/bridge'
import type { StudioEvent } from '../../studio/events'
import type { Studio } from '../../studio/studio'

/** Files travel as uploads, so calls are small. */
export const MAX_CALL_BYTES = LIMITS.callBytes
/** A page that falls this far behind is dropped. It reconnects by itself. */
const MAX_BACKLOG_BYTES = LIMITS.pageBacklogBytes
const CLOSE_INVALID_DATA = 1007

const callMessage = z.object({ id: z.int(), method: z.string(), input: z.unknown().optional() })
export type CallMessage = z.infer<typeof callMessage>
export type ServerMessage = { id: number; reply: Reply } | { event: StudioEvent }

function parseCall(data: RawData): CallMessage | null {
  try {
    return callMessage.parse(decode(data as Buffer))
  } catch {
    return null
  }
}

/** Joins one page to the studio. Messages are CBOR, which keeps typed arrays, NaN and undefined. */
export function attachPage(socket: WebSocket, studio: Studio): void {
  function send(message: ServerMessage): void {
    if (socket.readyState !== socket.OPEN) return
    if (socket.bufferedAmount > MAX_BACKLOG_BYTES) socket.terminate()
    else socket.send(encode(message))
  }
  const unsubscribe = studio.subscribe((event) => send({ event }))
  socket.on('close', unsubscribe)
  // ws closes the socket itself, with the fitting code; unheard, the error would end the process.
  socket.on('error', unsubscribe)
  socket.on('message', async (data) => {
    const call = parseCall(data)
    if (!call) return socket.close(CLOSE_INVALID_DATA, 'Expected a call in CBOR.')
    send({ id: call.id, reply: await studio.call(call.method, call.input) })
  })
}
