import { z } from 'zod'
import { label, length } from './values'

const direction = z.enum(['clockwise', 'counterclockwise'])
const geometry = z.object({ left_radius: length, right_radius: length, baseline: length })
const estimate = z.object({ value: z.number(), low: z.number(), high: z.number() }).nullable()
const pathError = z.object({ rms: z.number(), max: z.number() })

const fileRun = z.object({
  kind: z.literal('file'),
  /** Absolute, or relative to the profile. */
  path: z.string().min(1),
  /** As for --columns. Without it the header decides. */
  columns: z.string().optional(),
  counts: z.enum(['cumulative', 'delta']).optional(),
  /** The poses are a sensor's, and its place on the robot is to be found too. */
  estimate_mount: z.boolean().optional(),
})

const recordingRun = z.object({
  kind: z.literal('recording'),
  path: fileRun.shape.path,
  /** Topics. One that is left out is chosen by its type. */
  wheels: z.string().min(1).optional(),
  /** `scan`, or a LaserScan topic, calibrates against the laser. */
  reference: z.string().min(1).optional(),
  /** Where odometry stands in for the wheels: the geometry that it was made with, if not the profile's. */
  driven_with: geometry.optional(),
})

/** A tape run has either `counts` or `driven_with`. */
const tape = {
  name: label,
  counts: z
    .array(z.tuple([z.number(), z.number()]))
    .min(1)
    .optional(),
  driven_with: geometry.optional(),
}

const anyRun = z.discriminatedUnion('kind', [
  fileRun,
  recordingRun,
  /** One of the simulated drives that come with the studio. */
  z.object({ kind: z.literal('example'), name: z.string() }),
  z.object({
    kind: z.literal('line'),
    ...tape,
    planned: z.number().optional(),
    distance: z.number(),
    sideways: z.number(),
  }),
  z.object({
    kind: z.literal('spin'),
    ...tape,
    direction,
    turns: z.number().positive(),
    left_over: z.number(),
  }),
  z.object({
    kind: z.literal('square'),
    ...tape,
    direction,
    side: length,
    forward: z.number(),
    sideways: z.number(),
  }),
])

export const wheelRunSchema = anyRun.superRefine((run, context) => {
  if ('path' in run || run.kind === 'example') return
  if (!run.counts === !run.driven_with) {
    context.addIssue({
      code: 'custom',
      message: 'should have either counts or driven_with, to say what the wheels did',
    })
  }
})

export const wheelRecord = z.object({
  kind: z.literal('wheels'),
  date: z.string(),
  inputs: z.array(wheelRunSchema),
  before: geometry,
  result: z.object({ left_radius: estimate, right_radius: estimate, baseline: estimate }),
  mount: z.object({ x: estimate, y: estimate, yaw: estimate }).optional(),
  time_offset: estimate.optional(),
  errors: z.object({ before: pathError, after: pathError, held_out: pathError.nullable() }).optional(),
  verdict: z.string().optional(),
})
