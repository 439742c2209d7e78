import { z } from 'zod'

const MAP_MODES = ['memory', 'log-odds'] as const
export const RESOLUTIONS = { finest: 0.005, coarsest: 1 }

/** The profile's `map` section, in metres and seconds. */
export const mapSchema = z.object({
  mode: z.enum(MAP_MODES).default('log-odds'),
  /** The map is drawn from the poses of laser SLAM, which is then the one source of the map frame. */
  slam: z.boolean().default(false),
  resolution: z.number().min(RESOLUTIONS.finest).max(RESOLUTIONS.coarsest).default(0.05),
  update_period: z.number().min(0).default(1),
  update_distance: z.number().min(0).default(1.5),
  /** The side of the square around the robot. */
  costmap_size: z.number().positive().max(200).default(20),
  inflation_radius: z.number().min(0).max(5).default(0.4),
  /** By default below the value that counts as occupied, so that inflation thickens no wall. */
  inflation_max: z.number().min(0).max(100).default(60),
  max_range: z.number().positive().max(200).default(25),
  /** An OccupancyGrid that takes the place of the scans. It always goes through map memory. */
  costmap_topic: z.string().min(1).nullable().default(null),
})

export type MapConfig = z.output<typeof mapSchema>
