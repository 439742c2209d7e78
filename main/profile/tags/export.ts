import type { TagEntry } from '../../estimation/tags/config'
import { writeRos1, writeRos2 } from './apriltag-ros'
import { writeCsv } from './csv'
import { writeDatabase, writeMap } from './duckietown'
import type { TagFormat, WrittenTags } from './entries'

const WRITERS: Record<TagFormat, (list: TagEntry[]) => WrittenTags> = {
  'duckietown-db': writeDatabase,
  'duckietown-map': writeMap,
  'apriltag-ros1': writeRos1,
  'apriltag-ros2': writeRos2,
  csv: writeCsv,
}

export function exportTags(list: TagEntry[], format: TagFormat): WrittenTags {
  return WRITERS[format](list)
}
