import { z } from 'zod'

export const length = z.number().positive()
/** YAML reads `name: 42` as a number. */
export const label = z.preprocess((value) => (typeof value === 'number' ? String(value) : value), z.string())

/** A key with nothing after it, as when its last item was deleted, is an empty list. */
export function list<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  return z
    .array(item)
    .nullish()
    .transform((items) => items ?? [])
}
