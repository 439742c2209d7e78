import { messageOf, UserError } from '../../errors'
import { LIMITS, pastLimit } from '../../limits'
import type { Recording } from './types'

/** One publisher's stream within a file. */
export interface Channel {
  topic: string
  type: string
  encoding: string
  definition?: string
  count: number
}

/** Takes one message. Its bytes are fetched only on demand, and only during the call. */
export type Visit = (channel: Channel, received: number, bytes: () => Buffer) => void

/** A stretch of a file that is read at once. Blocks may overlap in time. */
export interface Block {
  start: number
  end: number
  /** Such as "a.mcap at byte 120". */
  place: string
  /** What it holds, if that is known without reading it. */
  channels?: Channel[]
  /** Throws at damage, after visiting what came before it. */
  load(visit: Visit): void
}

/** One file of a recording, whatever its format. */
export interface Part {
  format: Recording['format']
  channels: Channel[]
  blocks: Block[]
  warnings: string[]
}

/** About how many bytes of loose messages make a block. */
export const BLOCK_BYTES = 2 ** 20

export function secondsOf(nanoseconds: bigint): number {
  return Number(nanoseconds / 1_000_000_000n) + Number(nanoseconds % 1_000_000_000n) / 1e9
}

export function damageAt(place: string, error: unknown): string {
  return `Skipped damaged data in ${place}: ${messageOf(error)}.`
}

/** Each damaged place costs time and a warning, so there must be an end to them. */
export function checkDamage(count: number, place: string): void {
  if (count > LIMITS.damagedPlaces)
    throw new UserError(
      `Cannot read ${place}: it has ${pastLimit(LIMITS.damagedPlaces, 'damaged places')}. Check that it is the right file.`,
    )
}

export function cutShort(name: string): string {
  return `${name} is cut short, was not closed, or has a damaged index. It is read as far as it goes.`
}

/** Adds a block that no index describes: reads it once, to count its messages and find its times. */
export function survey(part: Part, place: string, load: Block['load']): void {
  const block = { start: Infinity, end: -Infinity, place, load }
  const channels = new Set<Channel>()
  try {
    load((channel, received) => {
      channel.count++
      channels.add(channel)
      block.start = Math.min(block.start, received)
      block.end = Math.max(block.end, received)
    })
  } catch (error) {
    checkDamage(part.warnings.push(damageAt(place, error)), place)
  }
  if (channels.size > 0) part.blocks.push({ ...block, channels: [...channels] })
}
