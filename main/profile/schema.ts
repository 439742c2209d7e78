import { z } from 'zod'
import { filterSchema } from '../estimation/fusion/config'
import { mapSchema } from '../estimation/mapping/config'
import { tagsSchema } from '../estimation/tags/config'
import { laserSchema } from './laser'
import { noiseRecord } from './noise-record'
import { rosSchema } from './ros'
import { serialSchema } from './serial'
import { tagsRecord } from './tags/record'
import { label, length, list } from './values'
import { wheelRecord, wheelRunSchema } from './wheel-runs'

export { wheelRunSchema }

export const PROFILE_VERSION = 1

const chosen = z.string().min(1).nullable().default(null)
const frame = z.string().min(1)

export const profileSchema = z.object({
  version: z.literal(PROFILE_VERSION),
  name: label.default('New robot'),
  wheels: z
    .object({
      left_radius: length.default(0.05),
      right_radius: length.default(0.05),
      baseline: length.default(0.3),
      integration: z.enum(['exact', 'runge-kutta', 'euler']).default('exact'),
    })
    .prefault({}),
  encoders: z
    .object({
      ticks_per_rev: z.number().positive().default(4096),
      gear_ratio: z.number().positive().default(1),
      swapped: z.boolean().default(false),
      left_reversed: z.boolean().default(false),
      right_reversed: z.boolean().default(false),
      modulus: z.number().int().min(2).nullable().default(null),
      /** In a JointState. Without them, the joints are found by their names. */
      left_joint: chosen,
      right_joint: chosen,
    })
    .prefault({}),
  serial: serialSchema.prefault({}),
  ros: rosSchema.prefault({}),
  frames: z
    .object({ map: frame.default('map'), odom: frame.default('odom'), base: frame.default('base_link') })
    .prefault({}),
  /** A topic that is not named here is chosen by its type. */
  topics: z
    .object({ wheels: chosen, odometry: chosen, imu: chosen, scan: chosen, reference: chosen })
    .prefault({}),
  laser: laserSchema.prefault({}),
  filter: filterSchema.prefault({}),
  map: mapSchema.prefault({}),
  /** `map` is the one that was last saved for this robot: absolute, or relative to the profile. */
  files: z.object({ map: chosen }).prefault({}),
  tags: tagsSchema.prefault({}),
  /** The evidence that the Wheels wizard is working on. */
  wheel_runs: list(wheelRunSchema),
  /** Every calibration that was applied, oldest first. */
  calibrations: list(z.discriminatedUnion('kind', [wheelRecord, noiseRecord, tagsRecord])),
})

export type Profile = z.output<typeof profileSchema>
export type StoredRun = z.output<typeof wheelRunSchema>
export type WheelRecord = z.output<typeof wheelRecord>
