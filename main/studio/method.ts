import { z } from 'zod'
import { messageOf, UserError } from '../errors'
import type { Reply } from './bridge'

export interface Method<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  input: Schema
  run(input: z.output<Schema>): Output | Promise<Output>
}

export function method<Schema extends z.ZodType, Output>(
  input: Schema,
  run: (input: z.output<Schema>) => Output | Promise<Output>,
): Method<Schema, Output> {
  return { input, run }
}

export const noInput = z.void()
export const filePath = z
  .string()
  .min(1)
  .max(4096)
  .refine((path) => !path.includes('\0'), 'a path holds no NUL')

/** The one place where a call from a page is checked and run. */
export async function dispatch(
  methods: Record<string, Method>,
  name: unknown,
  input: unknown,
): Promise<Reply> {
  if (typeof name !== 'string' || !Object.hasOwn(methods, name)) {
    return { ok: false, error: 'The studio has no such method.' }
  }
  const parsed = methods[name].input.safeParse(input)
  if (!parsed.success)
    return { ok: false, error: `Bad arguments for ${name}: ${z.prettifyError(parsed.error)}` }
  try {
    return { ok: true, value: await methods[name].run(parsed.data) }
  } catch (error) {
    if (error instanceof UserError) return { ok: false, error: error.message }
    console.error(error)
    return { ok: false, error: `Wheelwright failed in ${name}: ${messageOf(error)}. Your work is kept.` }
  }
}
