import { z } from 'zod'

// The filter's settings as a profile stores them. Axes go by name, so no order has to be remembered.

/** In robot_localization's order. In the holonomic model's noise, ax, ay and az stand for the accelerometer's bias. */
export const AXES = [
  'x',
  'y',
  'z',
  'roll',
  'pitch',
  'yaw',
  'vx',
  'vy',
  'vz',
  'vroll',
  'vpitch',
  'vyaw',
  'ax',
  'ay',
  'az',
] as const
export type Axis = (typeof AXES)[number]

const axis = z.enum(AXES)
const positive = z.number().positive()
const topic = z.string().min(1)
const triple = z.tuple([z.number(), z.number(), z.number()])

/** Variances by axis, where an absent axis has the model's default; or a whole 15×15 matrix in the order of AXES. */
const variances = z.union([z.partialRecord(axis, z.number().min(0)), z.array(z.number()).length(225)])

const source = z.object({
  /** Its name in the file that it was imported from. */
  name: z.string().optional(),
  type: z.enum(['odom', 'imu', 'pose', 'twist']),
  topic,
  /** In the sensor's own frame. */
  fuse: z.array(axis),
  /** An axis without one takes the message's covariance. */
  sigma: z.partialRecord(axis, positive).default({}),
  differential: z.boolean().default(false),
  relative: z.boolean().default(false),
  /** True where the accelerations have no gravity in them, or are to be fused as they are. */
  gravity_compensated: z.boolean().default(false),
  /** Of an IMU among the odom sources: learns the gyro's bias while the wheels stand still, and subtracts it. */
  remove_gyro_bias: z.boolean().default(false),
  /** Instead of the messages' own frame. */
  frame: z.string().optional(),
  /** Mahalanobis distances past which a measurement is rejected. */
  gate: z
    .object({ pose: positive.optional(), twist: positive.optional(), acceleration: positive.optional() })
    .default({}),
})

const noise = {
  /** Variance per second. */
  process_noise: variances.default({}),
  initial_covariance: variances.default({}),
}

export const filterSchema = z.object({
  model: z.enum(['robot_localization', 'holonomic']).default('robot_localization'),
  two_d_mode: z.boolean().default(true),
  /** Ticks per second, each of which gives a pose. */
  frequency: positive.max(1000).default(30),
  /** Seconds without a measurement after which a tick predicts; null is one period. */
  sensor_timeout: positive.nullable().default(null),
  dynamic_process_noise: z.boolean().default(false),
  gravity: positive.default(9.80665),
  /** Null chooses the sources by type. */
  odom_sources: z.array(source).nullable().default(null),
  map_sources: z.array(source).nullable().default(null),
  local: z.object(noise).prefault({}),
  global: z
    .object({
      ...noise,
      map_sources_only: z.boolean().default(false),
      /** Snapshots kept for late measurements. */
      history: z.number().int().min(1).max(100_000).default(500),
    })
    .prefault({}),
  /** Mounts that the robot does not publish. These win over those that it does. */
  static_transforms: z
    .array(z.object({ parent: z.string(), child: z.string(), xyz: triple, rpy: triple }))
    .default([]),
  /** The one owner of map→odom. */
  map_to_odom: z.enum(['ekf', 'broadcaster', 'none']).default('ekf'),
  broadcaster: z
    .object({
      pose_topic: topic.default('/graph_slam_pose'),
      /** Where the source has no such topic, the local filter's output is used. */
      odometry_topic: topic.default('/odom_pose'),
      /** Seconds by which the two stamps may differ. */
      tolerance: positive.default(0.05),
      /** Per second; null emits on each pair. */
      rate: positive.max(1000).nullable().default(20),
      stale_after: positive.default(2),
    })
    .prefault({}),
  utm_topic: topic.default('/utm_to_map'),
})

export type FilterSource = z.output<typeof source>
export type FilterConfig = z.output<typeof filterSchema>
/** With its sources chosen, and named as the data names them. */
export type ResolvedFilter = FilterConfig & { odom_sources: FilterSource[]; map_sources: FilterSource[] }
