import { LIMITS, pastLimit } from '../../limits'
import type { Pose3, Quaternion, Vector3 } from '../../messages'

export type Encoding = 'cdr' | 'ros1'

/** The widest alignment, by the encapsulation byte without its endian bit. Plain CDR2 has two numbers. */
const CDR_ALIGNMENT: Record<number, number | undefined> = { 0: 8, 6: 4, 16: 4 }

const TOO_SHORT = 'it is shorter than its type needs'

/** Reads the fields of one serialised ROS message after another. It throws rather than leave a message's bytes. */
export class Wire {
  private bytes: Buffer = Buffer.alloc(0)
  private view: DataView = new DataView(this.bytes.buffer)
  private origin = 0
  private at = 0
  private end = 0
  private little = true
  private alignment = 1

  constructor(private readonly encoding: Encoding) {}

  begin(message: Uint8Array): void {
    // Messages of one chunk share their memory, and so one view.
    if (message.buffer !== this.view.buffer) {
      this.view = new DataView(message.buffer)
      this.bytes = Buffer.from(message.buffer)
    }
    this.origin = this.at = message.byteOffset
    this.end = this.at + message.byteLength
    if (this.encoding === 'ros1') return
    const alignment = CDR_ALIGNMENT[message[1] & ~1]
    if (message.length < 4 || message[0] !== 0 || !alignment) throw new Error('it is not plain CDR')
    this.alignment = alignment
    this.little = (message[1] & 1) === 1
    this.origin = this.at += 4
  }

  /** Steps over `count` values of `size` bytes, and returns where they start. */
  private take(size: number, count = 1): number {
    const padding = count === 0 ? 0 : (this.origin - this.at) & (Math.min(size, this.alignment) - 1)
    const start = this.at + padding
    this.at = start + size * count
    if (this.at > this.end) throw new Error(TOO_SHORT)
    return start
  }

  uint32(): number {
    return this.view.getUint32(this.take(4), this.little)
  }

  /** Of a list or a string. */
  length(): number {
    const length = this.uint32()
    if (length > this.end - this.at) throw new Error(TOO_SHORT)
    if (length > LIMITS.messageItems)
      throw new Error(`a list in it has ${pastLimit(LIMITS.messageItems, 'items')}`)
    return length
  }

  int64(): number {
    return Number(this.view.getBigInt64(this.take(8), this.little))
  }

  float32(): number {
    return this.view.getFloat32(this.take(4), this.little)
  }

  float64(): number {
    return this.view.getFloat64(this.take(8), this.little)
  }

  float64s(count: number): number[] {
    const start = this.take(8, count)
    const values = new Array<number>(count)
    for (let i = 0; i < count; i++) values[i] = this.view.getFloat64(start + 8 * i, this.little)
    return values
  }

  float32s(count: number): Float32Array {
    const values = new Float32Array(this.view.buffer.slice(this.take(4, count), this.at))
    if (!this.little) Buffer.from(values.buffer).swap32()
    return values
  }

  int8s(count: number): Int8Array {
    return new Int8Array(this.view.buffer.slice(this.take(1, count), this.at))
  }

  string(): string {
    const start = this.take(1, this.length())
    const terminated = this.at > start && this.bytes[this.at - 1] === 0
    return this.bytes.toString('utf8', start, terminated ? this.at - 1 : this.at)
  }

  list<Item>(item: () => Item): Item[] {
    const items: Item[] = []
    for (let left = this.length(); left > 0; left--) items.push(item())
    return items
  }

  time(): number {
    const seconds = this.uint32()
    return (this.encoding === 'cdr' ? seconds | 0 : seconds) + this.uint32() / 1e9
  }

  /** The time of a std_msgs/Header, which ROS 1 starts with a sequence number. */
  stamp(): number {
    if (this.encoding === 'ros1') this.take(4)
    return this.time()
  }

  frame(): string {
    const name = this.string()
    return name.startsWith('/') ? name.slice(1) : name
  }

  vector(): Vector3 {
    return [this.float64(), this.float64(), this.float64()]
  }

  quaternion(): Quaternion {
    return [this.float64(), this.float64(), this.float64(), this.float64()]
  }

  pose(): Pose3 {
    return { position: this.vector(), orientation: this.quaternion() }
  }
}
