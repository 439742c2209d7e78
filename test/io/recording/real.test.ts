import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { Bag } from '@foxglove/rosbag'
import { FileReader } from '@foxglove/rosbag/node'
import { parse } from '@foxglove/rosmsg'
import { MessageReader as Ros1Reader } from '@foxglove/rosmsg-serialization'
import { MessageReader } from '@foxglove/rosmsg2-serialization'
import Bzip2 from '@foxglove/wasm-bz2'
import zstd from '@foxglove/wasm-zstd'
import { McapIndexedReader, TempBuffer } from '@mcap/core'
import sqlite from 'node-sqlite3-wasm'
import { expect, test } from 'vitest'
import { messageKind } from '../../../main/io/ros/decode'
import { realData, scratchFolder } from '../../support/files'
import { readAll } from '../../support/recordings'
import { expectedFields, ros2Definitions } from '../../support/ros-oracle'

test.for<[string, Record<string, number>]>([
  ['recordings/tb3_real_a', { all: 8056, '/odom': 916, '/imu': 914, '/joint_states': 914, '/scan': 470 }],
  ['recordings/fuse_turtlebot3', { '/odom': 2741, '/joint_states': 2741, '/imu': 2253, '/scan': 457 }],
  ['recordings/evo_nav2_turtlebot', { '/odom': 2639, '/tf': 5422, '/amcl_pose': 135 }],
  ['recordings/diffdrive_sim_groundtruth', { '/diff_drive_controller/odom': 2134, '/ground_truth': 855 }],
  ['recordings/husky_gps', { topics: 24 }],
  ['recordings/rosbag2_talker_mcap', { all: 20 }],
  ['recordings/rosbag2_split_mcap', { all: 6074 }],
  ['recordings/rosbag2_empty_db3', { all: 0 }],
  ['recordings/bagel_db3_zstd', { all: 6 }],
  ['recordings/foxglove_ros1/example-lz4.bag', { all: 8647 }],
  ['recordings/foxglove_ros1/no-messages.bag', { all: 0 }],
  ['tags/autolab.bag', { all: 9768 + 783, '/poses_acquisition/odometry': 783 }],
  ['laser/intel-raw.log.gz', { '/scan': 910, '/odom': 910 }],
  ['laser/intel-corrected.log.gz', { '/scan': 910, '/odom': 910 }],
])('%s has its published counts', async ([path, counts], context) => {
  const { topics, messages, warnings, notices } = await readAll(realData(context, path))
  const sum = (some: typeof topics) => some.reduce((total, topic) => total + topic.count, 0)
  const byName = Object.fromEntries(topics.map((topic) => [topic.name, topic.count]))
  expect({ all: sum(topics), topics: topics.length, ...byName }).toMatchObject(counts)
  expect(messages.length).toBe(sum(topics.filter((topic) => topic.kind)))
  expect(messages.every((message, i) => i === 0 || message.received >= messages[i - 1].received)).toBe(true)
  expect([...warnings, ...notices]).toEqual([])
})

type Raw = { topic: string; type: string; data: Uint8Array; definition?: string }

async function* bagMessages(path: string): AsyncGenerator<Raw> {
  const bzip2 = await Bzip2.init()
  const file = new FileReader(path)
  const bag = new Bag(file, {
    parse: false,
    decompress: { bz2: (bytes, size) => bzip2.decompress(bytes, size) },
  })
  await bag.open()
  for await (const { topic, connectionId, data } of bag.messageIterator()) {
    const { type, messageDefinition } = bag.connections.get(connectionId)!
    yield { topic, type: type!, data, definition: messageDefinition }
  }
  await file.close()
}

async function* mcapMessages(path: string): AsyncGenerator<Raw> {
  await zstd.isLoaded
  const decompressHandlers = {
    zstd: (bytes: Uint8Array, size: bigint) => zstd.decompress(bytes, Number(size)),
  }
  const reader = await McapIndexedReader.Initialize({
    readable: new TempBuffer(new Uint8Array(readFileSync(path))),
    decompressHandlers,
  })
  for await (const { channelId, data } of reader.readMessages()) {
    const { topic, schemaId } = reader.channelsById.get(channelId)!
    yield { topic, type: reader.schemasById.get(schemaId)!.name, data }
  }
}

async function* db3Messages(path: string): AsyncGenerator<Raw> {
  // SQLite puts a lock beside the file.
  const copy = join(scratchFolder(), 'copy.db3')
  copyFileSync(path, copy)
  const database = new sqlite.Database(copy)
  yield* database.all(
    'SELECT name AS topic, type, data FROM messages m JOIN topics t ON t.id = topic_id ORDER BY timestamp, m.id',
  ) as Raw[]
  database.close()
}

test.for([
  { path: 'recordings/fuse_turtlebot3/turtlebot3.bag', peer: bagMessages },
  { path: 'recordings/husky_gps/gps_data.bag', peer: bagMessages },
  { path: 'recordings/evo_nav2_turtlebot/nav2_turtlebot.mcap', peer: mcapMessages },
  { path: 'recordings/tb3_real_a/rosbag2_2025_11_06-16_53_28_0.db3', peer: db3Messages },
])('$path decodes as outside readers decode it', async ({ path, peer }, context) => {
  const { messages, topics } = await readAll(realData(context, path))
  const ours = new Map(topics.map(({ name }) => [name, messages.filter(({ topic }) => topic === name)]))
  const readers = new Map<string, MessageReader | Ros1Reader>()
  for await (const { topic, type, data, definition } of peer(realData(context, path))) {
    const kind = messageKind(type)
    if (!kind) continue
    if (!readers.has(type))
      readers.set(
        type,
        definition ? new Ros1Reader(parse(definition)) : new MessageReader(ros2Definitions(type)),
      )
    const expected = expectedFields(kind, readers.get(type)!.readMessage(data))
    // The outside readers give messages of equal time in any order.
    const queue = ours.get(topic)!
    const at = queue.findIndex(
      (message) =>
        message.received === queue[0].received && isDeepStrictEqual(message, { ...message, ...expected }),
    )
    if (at < 0) expect(queue[0]).toEqual(expected)
    queue.splice(at, 1)
  }
  expect([...ours.values()].flat()).toEqual([])
  expect(messages.length).toBeGreaterThan(1000)
})
