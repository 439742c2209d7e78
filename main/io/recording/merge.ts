import { messageOf, UserError } from '../../errors'
import type { Message, Notice } from '../../messages'
import { createDecoder, type Decoder } from '../ros/decode'
import { breathe } from './byte-file'
import { expandMessage } from './compression'
import { HeldMessages } from './held'
import { type Block, type Channel, checkDamage, damageAt } from './part'
import type { ReadOptions } from './types'

const BATCH = 256

export function decoderOf({ topic, type, encoding, definition }: Channel): Decoder | null {
  return encoding === 'cdr' || encoding === 'ros1'
    ? createDecoder({ topic, type, encoding, definition })
    : null
}

/** Adds a block's messages to `held`. Damaged ones make one notice for each topic. */
function decodeBlock(
  block: Block,
  decoders: Map<Channel, Decoder>,
  from: number,
  held: HeldMessages,
): Notice[] {
  const failures = new Map<string, { count: number; first: string }>()
  const problems: string[] = []
  try {
    block.load((channel, received, bytes) => {
      const decode = decoders.get(channel)
      if (!decode || received < from) return
      try {
        const encoded = channel.encoding === 'cdr' ? expandMessage(bytes()) : bytes()
        held.add(decode(encoded, received), encoded.length, block.place)
      } catch (error) {
        if (error instanceof UserError) throw error
        const failure = failures.get(channel.topic) ?? {
          count: 0,
          first: `at ${received.toFixed(3)} s, ${messageOf(error)}`,
        }
        failures.set(channel.topic, { ...failure, count: failure.count + 1 })
        checkDamage(failure.count + 1, block.place)
      }
    })
  } catch (error) {
    if (error instanceof UserError) throw error
    problems.push(damageAt(block.place, error))
  }
  for (const [topic, { count, first }] of failures)
    problems.push(
      `Skipped ${count} damaged ${count === 1 ? 'message' : 'messages'} on ${topic} in ${block.place}: ${first}.`,
    )
  return problems.map((message) => ({ type: 'notice', level: 'warning', message }))
}

/** Messages in the order received, from blocks sorted by start. Only what overlaps the next block is held back. */
export async function* readBlocks(
  blocks: Block[],
  channels: Channel[],
  { topics, from = -Infinity }: ReadOptions,
): AsyncGenerator<(Message | Notice)[]> {
  const decoders = new Map<Channel, Decoder>()
  for (const channel of channels) {
    const decoder = !topics || topics.includes(channel.topic) ? decoderOf(channel) : null
    if (decoder) decoders.set(channel, decoder)
  }
  const needed = blocks.filter(
    (block) => block.end >= from && (block.channels ?? channels).some((channel) => decoders.has(channel)),
  )
  const held = new HeldMessages()
  for (const [index, block] of needed.entries()) {
    const notices = decodeBlock(block, decoders, from, held)
    if (notices.length > 0) yield notices
    const ready = held.release(needed[index + 1]?.start ?? Infinity)
    for (let at = 0; at < ready.length; at += BATCH) yield ready.slice(at, at + BATCH)
    await breathe()
  }
}
