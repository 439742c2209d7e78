import { z } from 'zod'

export const noiseRecord = z.object({
  kind: z.literal('noise'),
  date: z.string(),
  inputs: z.array(
    z.object({ kind: z.literal('recording'), path: z.string(), reference: z.string().optional() }),
  ),
  result: z.array(
    z.object({
      subject: z.string(),
      kind: z.enum(['sigma', 'process_noise']),
      axis: z.string(),
      before: z.number(),
      after: z.number(),
    }),
  ),
  verdict: z.string().optional(),
})
