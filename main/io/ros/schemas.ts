const HEADER = 'std_msgs/Header header'
const XYZ = ['float64 x', 'float64 y', 'float64 z']

/** The fields of every type that is written, and of the types inside them. */
const FIELDS: Record<string, string[]> = {
  'builtin_interfaces/Time': ['int32 sec', 'uint32 nanosec'],
  'std_msgs/Header': ['builtin_interfaces/Time stamp', 'string frame_id'],
  'geometry_msgs/Point': XYZ,
  'geometry_msgs/Vector3': XYZ,
  'geometry_msgs/Quaternion': ['float64 x 0', 'float64 y 0', 'float64 z 0', 'float64 w 1'],
  'geometry_msgs/Pose': ['geometry_msgs/Point position', 'geometry_msgs/Quaternion orientation'],
  'geometry_msgs/PoseStamped': [HEADER, 'geometry_msgs/Pose pose'],
  'geometry_msgs/PoseWithCovariance': ['geometry_msgs/Pose pose', 'float64[36] covariance'],
  'geometry_msgs/PoseWithCovarianceStamped': [HEADER, 'geometry_msgs/PoseWithCovariance pose'],
  'geometry_msgs/Twist': ['geometry_msgs/Vector3 linear', 'geometry_msgs/Vector3 angular'],
  'geometry_msgs/TwistWithCovariance': ['geometry_msgs/Twist twist', 'float64[36] covariance'],
  'geometry_msgs/Transform': ['geometry_msgs/Vector3 translation', 'geometry_msgs/Quaternion rotation'],
  'geometry_msgs/TransformStamped': [HEADER, 'string child_frame_id', 'geometry_msgs/Transform transform'],
  'tf2_msgs/TFMessage': ['geometry_msgs/TransformStamped[] transforms'],
  'nav_msgs/Odometry': [
    HEADER,
    'string child_frame_id',
    'geometry_msgs/PoseWithCovariance pose',
    'geometry_msgs/TwistWithCovariance twist',
  ],
  'nav_msgs/MapMetaData': [
    'builtin_interfaces/Time map_load_time',
    'float32 resolution',
    'uint32 width',
    'uint32 height',
    'geometry_msgs/Pose origin',
  ],
  'nav_msgs/OccupancyGrid': [HEADER, 'nav_msgs/MapMetaData info', 'int8[] data'],
  'sensor_msgs/JointState': [
    HEADER,
    'string[] name',
    'float64[] position',
    'float64[] velocity',
    'float64[] effort',
  ],
  'sensor_msgs/Imu': [
    HEADER,
    'geometry_msgs/Quaternion orientation',
    'float64[9] orientation_covariance',
    'geometry_msgs/Vector3 angular_velocity',
    'float64[9] angular_velocity_covariance',
    'geometry_msgs/Vector3 linear_acceleration',
    'float64[9] linear_acceleration_covariance',
  ],
  'sensor_msgs/LaserScan': [
    HEADER,
    'float32 angle_min',
    'float32 angle_max',
    'float32 angle_increment',
    'float32 time_increment',
    'float32 scan_time',
    'float32 range_min',
    'float32 range_max',
    'float32[] ranges',
    'float32[] intensities',
  ],
  'wheelwright_msgs/EncoderCounts': [HEADER, 'int64 left', 'int64 right'],
}

/** The `ros2msg` schema of a type that `rosTypeOf` names: its fields, then each type that it uses. */
export function schemaOf(rosType: string): string {
  const root = rosType.replace('/msg/', '/')
  const types = new Set([root])
  for (const type of types) {
    for (const field of FIELDS[type]) {
      const inner = field.split(/[[ ]/)[0]
      if (inner.includes('/')) types.add(inner)
    }
  }
  return [...types]
    .map((type) => `${type === root ? '' : `MSG: ${type}\n`}${FIELDS[type].join('\n')}\n`)
    .join(`${'='.repeat(80)}\n`)
}
