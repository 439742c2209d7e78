import { breathe, type ByteFile } from './byte-file'

const WAL_HEADER = 32
const FRAME_HEADER = 24

/** Where in a write-ahead log the last committed copy of each page is. */
async function committedPages(log: ByteFile, pageSize: number): Promise<Map<number, number>> {
  const committed = new Map<number, number>()
  const header = log.read(0, WAL_HEADER)
  if (header.length < WAL_HEADER || (header.readUInt32BE(0) | 1) !== 0x377f0683) return committed
  const little = header[3] % 2 === 0
  let [a, b] = [header.readInt32BE(24), header.readInt32BE(28)]
  const sum = (bytes: Buffer): void => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    for (let at = 0; at < bytes.length; at += 8) {
      a = (a + view.getInt32(at, little) + b) | 0
      b = (b + view.getInt32(at + 4, little) + a) | 0
    }
  }
  const frameSize = FRAME_HEADER + pageSize
  const open: [page: number, offset: number][] = []
  for (let at = WAL_HEADER; ; at += frameSize) {
    const frame = log.read(at, frameSize)
    // Frames with another salt are left over from before the log started again.
    if (frame.length < frameSize || !frame.subarray(8, 16).equals(header.subarray(16, 24))) return committed
    sum(frame.subarray(0, 8))
    sum(frame.subarray(FRAME_HEADER))
    if (a !== frame.readInt32BE(16) || b !== frame.readInt32BE(20)) return committed
    open.push([frame.readUInt32BE(0), at + FRAME_HEADER])
    if (frame.readUInt32BE(4) !== 0) for (const [page, offset] of open.splice(0)) committed.set(page, offset)
    await breathe()
  }
}

export interface Pages {
  size: number
  /** The bytes of a page that hold data. */
  usable: number
  /** How many there are, and whether the header promises more. */
  count: number
  cut: boolean
  /** Numbered from 1. Throws for a page that is absent. */
  read(number: number): Buffer
}

/** The pages of an SQLite database, as they would be with its write-ahead log merged. */
export async function openPages(file: ByteFile, log: ByteFile | null): Promise<Pages> {
  const header = file.read(0, 100)
  const declared = header.length === 100 ? header.readUInt16BE(16) : 0
  const size = declared === 1 ? 65_536 : declared
  if (size < 512 || (size & (size - 1)) !== 0) throw new Error('its SQLite header is damaged')
  const logged = log ? await committedPages(log, size) : new Map<number, number>()
  const stored = Math.floor(file.size / size)
  const last = [...logged.keys()].reduce((most, page) => Math.max(most, page), stored)
  // A log may name any page. SQLite leaves out one, at the first gigabyte.
  const count = Math.min(last, stored + logged.size + 1)
  const read = (number: number): Buffer => {
    const offset = logged.get(number)
    const page =
      log && offset ? log.read(offset, size) : file.read((number - 1) * size, number > 0 ? size : 0)
    if (page.length < size) throw new Error(`page ${number} is missing`)
    return page
  }
  return { size, usable: size - header[20], count, cut: read(1).readUInt32BE(28) > count, read }
}
