import { z } from 'zod'

/** foxglove_bridge 3 and later accept only the first, older ones only the second. Their frames are the same. */
export const SUBPROTOCOLS = ['foxglove.sdk.v1', 'foxglove.websocket.v1']

const channel = z.object({ id: z.number(), topic: z.string(), encoding: z.string(), schemaName: z.string() })
export type Channel = z.output<typeof channel>

const announcement = z.discriminatedUnion('op', [
  z.object({ op: z.literal('advertise'), channels: z.array(channel) }),
  z.object({ op: z.literal('unadvertise'), channelIds: z.array(z.number()) }),
  z.object({ op: z.literal('status'), level: z.number(), message: z.string() }),
])
const OPS = new Set<string>(announcement.options.map(({ shape }) => shape.op.value))

/** Times are seconds on the bridge's clock. */
export type Frame =
  | z.output<typeof announcement>
  | { op: 'message'; subscription: number; time: number; bytes: Uint8Array }
  | { op: 'time'; time: number }

const MESSAGE = 1
const TIME = 2

function secondsAt(data: Buffer, offset: number): number {
  const nanoseconds = data.readBigUInt64LE(offset)
  return Number(nanoseconds / 1_000_000_000n) + Number(nanoseconds % 1_000_000_000n) / 1e9
}

/** Null for what a listener has no use for, such as services and parameters. Throws on a damaged frame. */
export function readFrame(data: Buffer, binary: boolean): Frame | null {
  if (!binary) {
    const json = JSON.parse(data.toString())
    return OPS.has(json.op) ? announcement.parse(json) : null
  }
  const opcode = data.readUInt8(0)
  if (opcode === TIME) return { op: 'time', time: secondsAt(data, 1) }
  if (opcode !== MESSAGE) return null
  return {
    op: 'message',
    subscription: data.readUInt32LE(1),
    time: secondsAt(data, 5),
    bytes: data.subarray(13),
  }
}

export function subscribeRequest(subscriptions: { id: number; channelId: number }[]): string {
  return JSON.stringify({ op: 'subscribe', subscriptions })
}
