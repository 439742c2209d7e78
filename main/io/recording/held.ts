import { UserError } from '../../errors'
import { inMegabytes, LIMITS, pastLimit } from '../../limits'
import type { Message } from '../../messages'

/** Smaller messages are bounded well enough by their number. */
const LARGE = 2048

/** Decoded messages that wait until nothing earlier can come. */
export class HeldMessages {
  private readonly messages: Message[] = []
  private large: { received: number; size: number }[] = []
  private bytes = 0

  /** `size` is that of the encoded message. */
  add(message: Message, size: number, place: string): void {
    const count = this.messages.push(message)
    if (size >= LARGE) {
      this.large.push({ received: message.received, size })
      this.bytes += size
    }
    if (count <= LIMITS.heldMessages && this.bytes <= LIMITS.heldBytes) return
    throw new UserError(
      `Cannot read ${place}: ${pastLimit(LIMITS.heldMessages, 'messages')} or ${inMegabytes(LIMITS.heldBytes)} lie in one chunk, or out of order. Rewrite it in order and in smaller chunks, as "ros2 bag convert" does.`,
    )
  }

  /** Takes out those received up to `horizon`, in order. */
  release(horizon: number): Message[] {
    const { messages } = this
    // The sort is stable, and takes linear time on runs that are in order already.
    messages.sort((a, b) => a.received - b.received)
    this.large = this.large.filter(({ received }) => received > horizon)
    this.bytes = this.large.reduce((total, { size }) => total + size, 0)
    const late = messages.findIndex((message) => message.received > horizon)
    return messages.splice(0, late < 0 ? messages.length : late)
  }
}
