import { secondsOf } from './part'

/** Reads little-endian fields one after another, and throws at the end of the bytes. */
export class Cursor {
  private at = 0

  constructor(private readonly data: Buffer) {}

  get left(): number {
    return this.data.length - this.at
  }

  skip(length: number): this {
    this.take(length)
    return this
  }

  private take(length: number): number {
    if (length > this.left) throw new Error('a record is incomplete')
    return (this.at += length) - length
  }

  uint8(): number {
    return this.data[this.take(1)]
  }

  uint16(): number {
    return this.data.readUInt16LE(this.take(2))
  }

  uint32(): number {
    return this.data.readUInt32LE(this.take(4))
  }

  uint64(): number {
    return this.uint32() + this.uint32() * 2 ** 32
  }

  /** Nanoseconds, as seconds. */
  time(): number {
    return secondsOf(this.data.readBigUInt64LE(this.take(8)))
  }

  bytes(length = this.uint32()): Buffer {
    return this.data.subarray(this.take(length), this.at)
  }

  string(): string {
    return this.bytes().toString()
  }
}
