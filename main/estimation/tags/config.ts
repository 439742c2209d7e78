import { z } from 'zod'

// The `tags` section of a profile. Metres and radians; rpy is fixed-axis roll, pitch, yaw.

const triple = z.tuple([z.number(), z.number(), z.number()])
const placement = z.object({ xyz: triple, rpy: triple })

export const TAG_KINDS = ['robot', 'floor', 'sign', 'light', 'street-name'] as const

const tag = z.object({
  id: z.number().int().min(0),
  family: z.string().default('tag36h11'),
  /** The edge of the black square. */
  size: z.number().positive().optional(),
  /** Absent while nobody has said what it is. */
  kind: z.enum(TAG_KINDS).optional(),
  /** A robot's name, a sign's type, a street's name. */
  name: z.string().optional(),
  /** Its TF frame under apriltag_ros, where that is not the default one. */
  frame: z.string().optional(),
  /** mapFromTag, where it was surveyed. */
  pose: placement.optional(),
})

/** baseFromTag and baseFromCamera. An absent one is the default. */
const mounts = z.object({ tag: placement.optional(), camera: placement.optional() })

export const tagsSchema = z.object({
  list: z.array(tag).default([]),
  /** From a name in the data to the robot that it stands for. */
  aliases: z.record(z.string(), z.string()).default({}),
  mounts: z.record(z.string(), mounts).default({}),
  /** The robot that this profile describes: its pose feeds map→odom. */
  robot: z.string().nullable().default(null),
  rate: z.number().positive().max(200).default(15),
  max_gap: z.number().positive().default(0.2),
  floor_prior: z.boolean().default(true),
  base_height: z.number().default(0.08),
  /** Seconds that the live solver looks back. */
  window: z.number().positive().max(600).default(10),
})

export type Placement = z.output<typeof placement>
export type TagEntry = z.output<typeof tag>
export type TagsConfig = z.output<typeof tagsSchema>
