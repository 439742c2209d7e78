import { parse } from '@foxglove/rosmsg'
import { ros1 } from '@foxglove/rosmsg-msgs-common'
import { MessageWriter } from '@foxglove/rosmsg-serialization'
import { expect, it } from 'vitest'
import { createTransformTree } from '../../../main/estimation/frames/tree'
import { createTagListener, isTagTopic } from '../../../main/estimation/tags/listener'
import { createDecoder } from '../../../main/io/ros/decode'
import type { MessageOf } from '../../../main/messages'
import { at, labConfig } from '../../support/tag-lab'

const pose = at(1, 2, 3)
const message = (
  topic: string,
  child: string,
  stamp = 5,
  parentFromChild = pose,
): MessageOf<'transforms'> => ({
  type: 'transforms',
  topic,
  stamp,
  received: 9,
  frame: 'cam',
  static: topic === '/tf_static',
  single: false,
  transforms: [{ stamp, parent: 'cam', child, parentFromChild }],
})

it.each(['/pose_acquisition', '/poses_acquisition'])('hears sightings and increments under %s', (prefix) => {
  const hear = createTagListener(labConfig())
  expect(isTagTopic(`${prefix}/poses`)).toBe(true)
  expect(hear(message(`${prefix}/poses`, '402'))).toEqual([
    { type: 'sighting', stamp: 5, observer: 'cam', tag: 402, cameraFromTag: pose },
  ])
  const increments = [1, 1.5].flatMap((stamp) => hear(message(`${prefix}/odometry`, 'cam', stamp)))
  expect(increments[1]).toEqual({ type: 'increment', stamp: 1.5, since: 1, observer: 'cam', motion: pose })
})

it('hears tags by their TF frames, and no other frame', () => {
  const hear = createTagListener(labConfig({ list: [{ id: 9, frame: 'dock' }] }))
  const frames = ['tag36h11:3', '36h11:4', 'tagStandard41h12:5', 'tag_6', 'dock', 'base_link', 'wheel_1']
  expect(frames.flatMap((frame) => hear(message('/tf', frame))).map((each) => each['tag'])).toEqual([
    3, 4, 5, 6, 9,
  ])
  expect(hear(message('/tf_static', 'tag36h11:3'))).toEqual([])
  expect(hear(message('/tf', 'dock', 5, at(NaN, 0, 0)))).toEqual([])
})

it('reads ROS 1 detections, without bundles and without their copies on /tf', () => {
  const type = 'apriltag_ros/AprilTagDetectionArray'
  const own = parse(
    `std_msgs/Header header\napriltag_ros/AprilTagDetection[] detections\n===\nMSG: apriltag_ros/AprilTagDetection\nint32[] id\nfloat64[] size\ngeometry_msgs/PoseWithCovarianceStamped pose`,
    { skipTypeFixup: true },
  )
  const header = { seq: 1, stamp: { sec: 5, nsec: 0 }, frame_id: 'cam' }
  const place = { position: { x: 1, y: 2, z: 3 }, orientation: { x: 0, y: 0, z: 0, w: 1 } }
  const detections = [[1, 2], [8]].map((id) => ({
    id,
    size: id.map(() => 0.1),
    pose: { header, pose: { pose: place, covariance: Array(36).fill(0) } },
  }))
  const bytes = new MessageWriter([...own, ...Object.values(ros1)]).writeMessage({ header, detections })
  const hear = createTagListener(labConfig())
  expect(isTagTopic({ name: '/tag_detections', type })).toBe(true)
  expect(hear(createDecoder({ topic: '/tag_detections', type, encoding: 'ros1' })!(bytes, 9))).toEqual([
    { type: 'sighting', stamp: 5, observer: 'cam', tag: 8, cameraFromTag: pose },
  ])
  expect(hear(message('/tf', 'tag_8'))).toEqual([])
})

it('keeps sightings and increments out of the transform tree', () => {
  const tree = createTransformTree()
  for (const child of ['402', 'tag36h11:3', 'cam', 'lens'])
    tree.add(message('/tf', child).transforms[0], false)
  expect(tree.edges().map(({ child }) => child)).toEqual(['lens'])
})
