import { z } from 'zod'
import type { SerialOptions } from '../io/serial/types'
import type { Profile } from './schema'

const SECONDS = { s: 1, ms: 1e-3, us: 1e-6 }
const column = z.number().int().min(1)
const sign = z.literal([1, -1]).default(1)

export const serialSchema = z.object({
  port: z.string().min(1).nullable().default(null),
  protocol: z.enum(['arduino', 'roboclaw', 'roboteq', 'lines']).default('arduino'),
  /** Null for the protocol's usual rate. */
  baud: z.number().int().min(50).max(20_000_000).nullable().default(null),
  address: z.number().int().min(0x80).max(0x87).default(0x80),
  poll_rate: z.number().min(1).max(200).default(50),
  brushless: z.boolean().default(false),
  lines: z
    .object({
      left_column: column.default(1),
      right_column: column.default(2),
      left_sign: sign,
      right_sign: sign,
      counts: z.enum(['cumulative', 'delta']).default('cumulative'),
      time_column: column.nullable().default(null),
      time_unit: z.enum(['s', 'ms', 'us']).default('ms'),
    })
    .prefault({}),
})

export function serialOptionsOf({ serial, encoders }: Profile): SerialOptions {
  const { port, protocol, baud, address, brushless, lines } = serial
  return {
    port,
    protocol,
    baud,
    address,
    pollRate: serial.poll_rate,
    brushless,
    lines: {
      leftColumn: lines.left_column,
      rightColumn: lines.right_column,
      leftSign: lines.left_sign,
      rightSign: lines.right_sign,
      counts: lines.counts,
      timeColumn: lines.time_column,
      secondsPerTimeUnit: SECONDS[lines.time_unit],
    },
    modulus: encoders.modulus,
  }
}
