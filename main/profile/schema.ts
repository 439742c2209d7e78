import { z } from 'zod'

export const PROFILE_VERSION = 1

const length = z.number().positive()
/** YAML reads `name: 42` as a number. */
const label = z.preprocess((value) => (typeof value === 'number' ? String(value) : value), z.string())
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

/** A key with nothing after it, as when its last item was deleted, is an empty list. */
function list<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  return z
    .array(item)
    .nullish()
    .transform((items) => items ?? [])
}

const anyRun = z.discriminatedUnion('kind', [
  fileRun,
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
  if (run.kind === 'file' || run.kind === 'example') return
  if (!run.counts === !run.driven_with) {
    context.addIssue({
      code: 'custom',
      message: 'should have either counts or driven_with, to say what the wheels did',
    })
  }
})

const wheelRecord = z.object({
  kind: z.literal('wheels'),
  date: z.string(),
  inputs: z.array(wheelRunSchema),
  before: geometry,
  result: z.object({ left_radius: estimate, right_radius: estimate, baseline: estimate }),
  errors: z.object({ before: pathError, after: pathError, held_out: pathError.nullable() }).optional(),
  verdict: z.string().optional(),
})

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
    })
    .prefault({}),
  /** The evidence that the Wheels wizard is working on. */
  wheel_runs: list(wheelRunSchema),
  /** Every calibration that was applied, oldest first. */
  calibrations: list(z.discriminatedUnion('kind', [wheelRecord])),
})

export type Profile = z.output<typeof profileSchema>
export type StoredRun = z.output<typeof wheelRunSchema>
export type WheelRecord = z.output<typeof wheelRecord>
