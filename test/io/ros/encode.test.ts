import { parse } from '@foxglove/rosmsg'
import { ros2humble } from '@foxglove/rosmsg-msgs-common'
import { MessageReader } from '@foxglove/rosmsg2-serialization'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createDecoder } from '../../../main/io/ros/decode'
import { encodeMessage, rosTypeOf } from '../../../main/io/ros/encode'
import { schemaOf } from '../../../main/io/ros/schemas'
import { counts, EPOCH, everyType } from '../../support/sample-messages'

const samples = everyType(EPOCH + 0.25)
const definitionsOf = (message) => parse(schemaOf(rosTypeOf(message)), { ros2: true })
const roundTrip = (message) =>
  createDecoder({ topic: message.topic, type: rosTypeOf(message), encoding: 'cdr' })(
    encodeMessage(message),
    message.received,
  )

test.each(samples)('$topic decodes to what was encoded', (message) => {
  expect(roundTrip(message)).toEqual(message)
})

test('dates come back exactly, and other stamps to the nanosecond', () => {
  const stamps = (min, max) => fc.integer({ min: 0, max: 1e9 }).map((n) => min + (n / 1e9) * (max - min))
  const error = (stamp) => Math.abs(roundTrip(counts(stamp)).stamp - stamp)
  fc.assert(
    fc.property(stamps(1e8, 2.1e9), (stamp) => error(stamp) === 0),
    { seed: 1, numRuns: 2000 },
  )
  fc.assert(
    fc.property(stamps(-Math.PI, 1000), (stamp) => error(stamp) < 0.51e-9),
    { seed: 1, numRuns: 2000 },
  )
  expect([...encodeMessage(counts(2 - 1e-12)).subarray(4, 12)]).toEqual([2, 0, 0, 0, 0, 0, 0, 0])
})

test('the schemas have the fields of ROS 2 Humble', () => {
  const shape = ({ definitions }) =>
    definitions.map(({ name, type, isArray, arrayLength }) => [
      name,
      type.replace('builtin_interfaces/Time', 'time'),
      isArray,
      arrayLength,
    ])
  for (const message of samples.filter(({ type }) => type !== 'counts'))
    for (const type of definitionsOf(message))
      expect(shape(type)).toEqual(shape(ros2humble[type.name ?? rosTypeOf(message).replace('/msg', '')]))
})

test("Foxglove's reader finds each value under its ROS name", () => {
  const header = { stamp: { sec: EPOCH, nanosec: 250_000_000 }, frame_id: 'roue_arrière' }
  const xyz = (x, y, z) => ({ x, y, z })
  const pose = { position: xyz(1, 2, 3), orientation: { x: 0.1, y: 0.7, z: -0.5, w: 0.5 } }
  const transform = (child) => ({
    header,
    child_frame_id: child,
    transform: { translation: pose.position, rotation: pose.orientation },
  })
  const none = new Float64Array()
  const [, joints, odometry, imu, scan, grid, , amcl] = samples
  const read = samples.map((message) =>
    new MessageReader(definitionsOf(message)).readMessage(encodeMessage(message)),
  )
  expect(read).toEqual([
    { header, left: 12n, right: -(2n ** 40n) },
    {
      header,
      name: ['l', 'right'],
      position: Float64Array.from(joints.positions),
      velocity: none,
      effort: none,
    },
    {
      header,
      child_frame_id: 'base',
      pose: { pose, covariance: Float64Array.from(odometry.poseCovariance) },
      twist: {
        twist: { linear: xyz(4, 5, 6), angular: xyz(7, 8, 9) },
        covariance: Float64Array.from(odometry.twistCovariance),
      },
    },
    {
      header,
      orientation: pose.orientation,
      orientation_covariance: Float64Array.from(imu.orientationCovariance),
      angular_velocity: xyz(1, 2, 3),
      angular_velocity_covariance: Float64Array.from(imu.angularCovariance),
      linear_acceleration: xyz(4, 5, 6),
      linear_acceleration_covariance: Float64Array.from(imu.accelerationCovariance),
    },
    {
      header,
      angle_min: -1,
      angle_max: 0.5,
      angle_increment: 0.5,
      time_increment: 0.125,
      scan_time: 0.75,
      range_min: 0.25,
      range_max: 30,
      ranges: scan.ranges,
      intensities: new Float32Array(),
    },
    {
      header,
      info: { map_load_time: header.stamp, resolution: 0.25, width: 3, height: 2, origin: pose },
      data: grid.cells,
    },
    { header, pose },
    { header, pose: { pose, covariance: Float64Array.from(amcl.covariance) } },
    { transforms: [transform('laser'), transform('車輪')] },
    { transforms: [transform('laser'), transform('車輪')] },
    transform('tag'),
  ])
})
