import type { Message, Notice, Topic } from '../../messages'

export interface RecordedTopic extends Topic {
  count: number
}

export interface ReadOptions {
  /** Only these are decoded. By default, all that can be. */
  topics?: string[]
  /** Skips what was received before this time. */
  from?: number
}

export interface Recording {
  path: string
  format: 'mcap' | 'rosbag2' | 'ros1' | 'carmen'
  /** When the first and the last message were received, in seconds; both 0 where there is none. */
  start: number
  end: number
  topics: RecordedTopic[]
  /** What opening it found, such as a file that is cut short. */
  warnings: string[]
  /** Small batches in the order received. It may be called again, and left early. */
  read(options?: ReadOptions): AsyncIterable<(Message | Notice)[]>
  close(): Promise<void>
}
