import { z } from 'zod'

export const tagsRecord = z.object({
  kind: z.literal('tags'),
  date: z.string(),
  /** Empty where the data was live. */
  inputs: z.array(z.object({ kind: z.literal('recording'), path: z.string() })),
  result: z.object({
    robots: z.array(z.string()),
    watchtowers: z.array(z.object({ name: z.string(), x: z.number(), y: z.number(), z: z.number() })),
    /** The tags whose solved pose was written into the list. */
    placed: z.array(z.number()),
  }),
  verdict: z.string().optional(),
})
