export const EPOCH = 1_790_000_000

const series = (length, from = 0) => Array.from({ length }, (_, i) => from + i / 8)
const POSE = { position: [1, 2, 3], orientation: [0.1, 0.7, -0.5, 0.5] }
const header = (type, topic, time) => ({ type, topic, stamp: time, received: time, frame: 'roue_arrière' })

export const counts = (time, left = 0) => ({ ...header('counts', '/counts', time), left, right: -(2 ** 40) })

export const grid = (time, fill = 100, width = 3) => ({
  ...header('grid', '/map', time),
  resolution: 0.25,
  width,
  height: 2,
  origin: POSE,
  cells: new Int8Array(width * 2).fill(fill).fill(-1, 1, 2),
})

export function transforms(time, topic = '/tf', children = ['laser', '車輪'], x = 1) {
  const head = header('transforms', topic, time)
  const parentFromChild = { ...POSE, position: [x, 2, 3] }
  return {
    ...head,
    transforms: children.map((child) => ({ stamp: time, parent: head.frame, child, parentFromChild })),
    static: topic === '/tf_static',
    single: false,
  }
}

/** One message of each ROS type, with a different value in every field. */
export const everyType = (time) => [
  counts(time, 12),
  {
    ...header('joints', '/joints', time),
    names: ['l', 'right'],
    positions: series(2, 4),
    velocities: series(0),
  },
  {
    ...header('odometry', '/odom', time),
    childFrame: 'base',
    pose: POSE,
    poseCovariance: series(36),
    linear: [4, 5, 6],
    angular: [7, 8, 9],
    twistCovariance: series(36, 10),
  },
  {
    ...header('imu', '/imu', time),
    orientation: POSE.orientation,
    orientationCovariance: series(9, -1),
    angular: [1, 2, 3],
    angularCovariance: series(9, 10),
    acceleration: [4, 5, 6],
    accelerationCovariance: series(9, 20),
  },
  {
    ...header('scan', '/scan', time),
    angleMin: -1,
    angleIncrement: 0.5,
    timeIncrement: 0.125,
    scanTime: 0.75,
    rangeMin: 0.25,
    rangeMax: 30,
    ranges: Float32Array.of(1, NaN, Infinity, 4),
  },
  grid(time),
  { ...header('pose', '/pose', time), pose: POSE, covariance: null },
  { ...header('pose', '/amcl_pose', time), pose: POSE, covariance: series(36) },
  transforms(time),
  transforms(time, '/tf_static'),
  { ...transforms(time, '/tag', ['tag']), single: true },
]
