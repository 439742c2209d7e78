// Reads SQLite's tables straight from its pages (sqlite.org/fileformat2.html). SQLite itself needs lock or
// shared-memory files beside a database in WAL mode, and refuses one that is cut short.

import { checkSize } from './byte-file'
import type { Pages } from './sqlite-pages'

const INTERIOR = 5
const LEAF = 13
/** The bytes that each serial type below 12 takes. */
const WIDTHS = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0]

/** One row of a table. Pages that its values overflow into are read only on demand. */
export class Row {
  readonly id: number
  private payload: Buffer
  readonly size: number
  private readonly overflow: number
  private readonly types: number[] = []
  private readonly offsets: number[] = []

  constructor(
    private readonly pages: Pages,
    page: Buffer,
    at: number,
  ) {
    const varint = (): number => {
      let value = 0
      for (let i = 0; i < 8; i++) {
        if (at >= page.length) throw new Error('a row is incomplete')
        value = value * 128 + (page[at] & 127)
        if (page[at++] < 128) return value
      }
      return value * 256 + page[at++]
    }
    this.size = varint()
    this.id = varint()
    checkSize(this.size)
    // Overflow pages that lead in a circle could fill any size.
    if (this.size > pages.count * pages.size) throw new Error('a row is larger than its file')
    const most = pages.usable - 35
    const least = Math.floor(((pages.usable - 12) * 32) / 255) - 23
    const spilled = least + ((this.size - least) % (pages.usable - 4))
    const local = this.size <= most ? this.size : spilled <= most ? spilled : least
    if (at + local > page.length) throw new Error('a row is incomplete')
    this.payload = page.subarray(at, at + local)
    this.overflow = local < this.size ? page.readUInt32BE(at + local) : 0

    const start = at
    let offset = varint()
    for (const end = start + offset; at < end;) {
      const type = varint()
      this.types.push(type)
      this.offsets.push(offset)
      offset += type < 12 ? WIDTHS[type] : Math.floor((type - 12) / 2)
    }
    this.offsets.push(offset)
    if (offset !== this.size) throw new Error('a row does not match its size')
  }

  get columns(): number {
    return this.types.length
  }

  isInteger(column: number): boolean {
    return this.types[column] > 0 && this.types[column] < 10 && this.types[column] !== 7
  }

  bytes(column: number): Buffer {
    if (!(column >= 0 && column < this.columns)) return Buffer.alloc(0)
    if (this.offsets[column + 1] > this.payload.length) {
      const whole = Buffer.allocUnsafe(this.size)
      for (let filled = this.payload.copy(whole), next = this.overflow; filled < this.size;) {
        const page = this.pages.read(next)
        filled += page.copy(whole, filled, 4, this.pages.usable)
        next = page.readUInt32BE(0)
      }
      this.payload = whole
    }
    return this.payload.subarray(this.offsets[column], this.offsets[column + 1])
  }

  text(column: number): string {
    return this.bytes(column).toString()
  }

  integer(column: number): bigint {
    if (!this.isInteger(column)) throw new Error('a row lacks a number')
    if (this.types[column] >= 8) return BigInt(this.types[column] - 8)
    const bytes = this.bytes(column)
    return bytes.length === 8 ? bytes.readBigInt64BE() : BigInt(bytes.readIntBE(0, bytes.length))
  }
}

/** Page 1 starts with the file's header. */
function headerOf(number: number): number {
  return number === 1 ? 100 : 0
}

function cellsOf(page: Buffer, header: number): number[] {
  const first = header + (page[header] === LEAF ? 8 : 12)
  return Array.from({ length: page.readUInt16BE(header + 3) }, (_, i) => page.readUInt16BE(first + 2 * i))
}

export function rowsOf(pages: Pages, leaf: number): Row[] {
  const page = pages.read(leaf)
  if (page[headerOf(leaf)] !== LEAF) throw new Error(`page ${leaf} holds no rows`)
  return cellsOf(page, headerOf(leaf)).map((at) => new Row(pages, page, at))
}

/** The pages that hold a table's rows, in order. Branches that cannot be followed go to `damaged`. */
export function* leavesOf(pages: Pages, root: number, damaged: (error: unknown) => void): Generator<number> {
  const seen = new Set<number>()
  const stack = [root]
  for (let number; (number = stack.pop()) !== undefined;) {
    try {
      if (seen.has(number)) throw new Error(`page ${number} is used twice`)
      seen.add(number)
      const [page, header] = [pages.read(number), headerOf(number)]
      if (page[header] === LEAF) yield number
      else if (page[header] !== INTERIOR) throw new Error(`page ${number} is not part of a table`)
      else
        stack.push(
          page.readUInt32BE(header + 8),
          ...cellsOf(page, header)
            .map((at) => page.readUInt32BE(at))
            .reverse(),
        )
    } catch (error) {
      damaged(error)
    }
  }
}

export interface Table {
  root: number
  columns: string[]
}

export function allRows(pages: Pages, root: number, damaged: (error: unknown) => void): Row[] {
  return [...leavesOf(pages, root, damaged)].flatMap((leaf) => rowsOf(pages, leaf))
}

/** Column names are found only in plain definitions, which is what rosbag2 writes. */
export function tablesOf(pages: Pages, damaged: (error: unknown) => void): Map<string, Table> {
  const tables = allRows(pages, 1, damaged).filter((row) => row.text(0) === 'table')
  return new Map(
    tables.map((row) => {
      const columns = [...row.text(4).matchAll(/[(,]\s*["`[]?(\w+)/g)].map((match) => match[1])
      return [row.text(1), { root: Number(row.integer(3)), columns }]
    }),
  )
}
