import { z } from 'zod'

export const serialSchema = z.object({
  port: z.string().min(1).nullable().default(null),
  protocol: z.enum(['arduino', 'roboclaw', 'roboteq', 'lines']).default('arduino'),
})
