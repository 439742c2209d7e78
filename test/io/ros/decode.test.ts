import { CdrWriter, EncapsulationKind } from '@foxglove/cdr'
import { MessageReader } from '@foxglove/rosmsg2-serialization'
import { describe, expect, test } from 'vitest'
import { createDecoder, messageKind } from '../../../main/io/ros/decode'
import { seededRandom } from '../../../main/math/random'
import { expectedFields, ros2Definitions } from '../../support/ros-oracle'

const TYPES = [
  'nav_msgs/msg/Odometry',
  'nav_msgs/msg/OccupancyGrid',
  'sensor_msgs/msg/Imu',
  'sensor_msgs/msg/JointState',
  'sensor_msgs/msg/LaserScan',
  'geometry_msgs/msg/PoseStamped',
  'geometry_msgs/msg/PoseWithCovarianceStamped',
  'geometry_msgs/msg/TransformStamped',
  'tf2_msgs/msg/TFMessage',
]
const KINDS = [
  EncapsulationKind.CDR_LE,
  EncapsulationKind.CDR_BE,
  EncapsulationKind.CDR2_LE,
  EncapsulationKind.RTPS_CDR2_BE,
]
const decoderOf = (type: string) => createDecoder({ topic: '/t', type, encoding: 'cdr' })!

/** Random values, written by following the type's definition. Strings and lists vary in length to move the padding. */
function randomMessage(type: string, kind: EncapsulationKind, seed: number) {
  const random = seededRandom(seed)
  const below = (limit: number) => Math.floor(random.uniform() * limit)
  const definitions = ros2Definitions(type)
  const writer = new CdrWriter({ kind })
  const write = (name: string, field: string) => {
    if (name === 'string') writer.string('/abcdefgh'.slice(0, below(9)))
    else if (name === 'float64' || name === 'float32') writer[name](random.uniform() - 0.5)
    else if (name === 'int8') writer.int8(below(101) - 1)
    else if (name === 'time') writer.uint32(below(2e9)).uint32(below(1e9))
    else if (name.endsWith('int32')) writer.uint32(field === 'width' || field === 'height' ? 3 : below(1e9))
    else
      for (const inner of definitions.find((definition) => definition.name === name)!.definitions) {
        const length = inner.isArray ? (inner.arrayLength ?? (inner.name === 'data' ? 9 : below(4))) : 1
        if (inner.isArray && !inner.arrayLength) writer.sequenceLength(length)
        for (let i = 0; i < length; i++) write(inner.type, inner.name)
      }
  }
  write(definitions[0].name!, '')
  return writer.data
}

describe.for(TYPES)('%s', (type) => {
  test('agrees with the definition-driven reader in every encapsulation', () => {
    const [decode, reader] = [decoderOf(type), new MessageReader(ros2Definitions(type))]
    for (let seed = 0; seed < 60; seed++) {
      const bytes = randomMessage(type, KINDS[seed % 4], seed)
      const shifted = Buffer.concat([Buffer.alloc(seed % 7), bytes]).subarray(seed % 7)
      expect(decode(shifted, 5)).toMatchObject({
        received: 5,
        ...expectedFields(messageKind(type)!, reader.readMessage(bytes)),
      })
    }
  })

  test('never reads past the end of a message', () => {
    const bytes = randomMessage(type, KINDS[0], 1)
    for (const length of [0, 3, 7]) expect(() => decoderOf(type)(bytes.subarray(0, length), 0)).toThrow()
    expect(() => decoderOf(type)(bytes.fill(255, 4), 0)).toThrow('shorter')
  })
})

test('decodes encoder counts beyond 32 bits', () => {
  const { data } = new CdrWriter()
    .int32(4)
    .uint32(5e8)
    .string('base')
    .int64(-(2n ** 40n))
    .int64(7n)
  expect(decoderOf('wheelwright_msgs/msg/EncoderCounts')(data, 0)).toMatchObject({
    type: 'counts',
    stamp: 4.5,
    frame: 'base',
    left: -(2 ** 40),
    right: 7,
  })
})

test('leaves other types alone', () => {
  expect([messageKind('sensor_msgs/msg/Image'), decoderOf('constructor')]).toEqual([null, null])
})
