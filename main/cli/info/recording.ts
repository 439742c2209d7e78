import { openRecording } from '../../io/recording/open'
import type { GlobalOptions } from '../options'
import { printResult, table, warn } from '../output'

const FORMATS = { mcap: 'MCAP', rosbag2: 'rosbag2', ros1: 'ROS 1 bag', carmen: 'CARMEN log' }

export async function describeRecording(path: string, options: GlobalOptions): Promise<void> {
  const recording = await openRecording(path)
  await recording.close()
  const { format, start, end, warnings } = recording
  const duration = end - start
  const topics = recording.topics.map(({ name, type, count, kind }) => ({
    name,
    type,
    count,
    decoded: kind !== null,
  }))
  const messages = topics.reduce((sum, topic) => sum + topic.count, 0)
  for (const warning of warnings) warn(warning)

  const rows = topics.map(({ name, type, count, decoded }) => [
    name,
    type,
    String(count),
    count > 1 && duration > 0 ? `${(count / duration).toFixed(1)} Hz` : '',
    decoded ? 'yes' : 'no',
  ])
  printResult(options.json, { format, duration, startTime: start, messages, topics, warnings }, () => [
    `${FORMATS[format]}, ${duration.toFixed(1)} s, ${messages} ${messages === 1 ? 'message' : 'messages'}`,
    ...(rows.length > 0 ? ['', ...table([['Topic', 'Type', 'Count', 'Mean rate', 'Decoded'], ...rows])] : []),
  ])
}
