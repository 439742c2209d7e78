import { UserError } from '../../errors'
import { breathe, type ByteFile } from './byte-file'
import { BLOCK_BYTES, damageAt, type Part, survey, type Visit } from './part'

/** MCAP files and ROS 1 bags are both a row of records, some of which are chunks of more records. */
export interface RecordFormat {
  /** What starts at this offset; null where the records end. Throws if it is no record. */
  peek(offset: number): { kind: 'chunk' | 'loose' | 'other'; size: number } | null
  loadChunk(offset: number, size: number, visit: Visit): void
  loadRecords(bytes: Buffer, visit: Visit): void
}

/** Fills a part by reading the file from `offset` to its end, for want of an index. */
export async function scanRecords(
  part: Part,
  file: ByteFile,
  format: RecordFormat,
  offset: number,
): Promise<void> {
  let looseStart = offset
  const place = (at: number): string => `${file.name} at byte ${at}`
  const endLoose = (): void => {
    const [start, end] = [looseStart, offset]
    if (end > start)
      survey(part, place(start), (visit) => format.loadRecords(file.read(start, end - start), visit))
    looseStart = end
  }
  try {
    for (let record; (record = format.peek(offset));) {
      const [start, { kind, size }] = [offset, record]
      if (kind !== 'chunk' && start + size > file.size) break
      if (kind !== 'loose' || start - looseStart >= BLOCK_BYTES) {
        endLoose()
        await breathe()
      }
      if (kind === 'chunk') survey(part, place(start), (visit) => format.loadChunk(start, size, visit))
      offset += size
      if (kind !== 'loose') looseStart = offset
    }
  } catch (error) {
    if (error instanceof UserError) throw error
    part.warnings.push(damageAt(`${file.name} from byte ${offset} on`, error))
  }
  endLoose()
}
