import { readdir } from 'node:fs/promises'
import { homedir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { z } from 'zod'
import { UserError } from '../../../errors'
import type { Pose2 } from '../../../math/se2'
import { isRecord, parseYaml, readYamlText, validateYaml } from '../yaml'

/** What a map's YAML says. */
export interface MapSettings {
  imagePath: string
  resolution: number
  origin: Pose2
  mode: 'trinary' | 'scale' | 'raw'
  negate: boolean
  occupiedThreshold: number
  freeThreshold: number
}

/** Nav2's parser takes numbers in quotes, and every spelling of yes and no. */
const lenient = <Value>(read: (text: string) => unknown, schema: z.ZodType<Value>): z.ZodType<Value> =>
  z.preprocess((value) => (typeof value === 'string' ? (read(value) ?? value) : value), schema)
const number = (schema: z.ZodNumber): z.ZodType<number> =>
  lenient((text) => (/^[-+]?(\d+(?:\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : null), schema)
const switchOf = (text: string): number | null =>
  /^(1|y|yes|on|true)$/i.test(text) ? 1 : /^(0|n|no|off|false)$/i.test(text) ? 0 : null

const schema = z.object({
  image: z.string().min(1),
  resolution: number(z.number().positive()),
  origin: z
    .array(number(z.number()))
    .refine((origin) => origin.length === 3, 'should have three numbers, as in [x, y, yaw]'),
  mode: lenient((text) => text.toLowerCase(), z.enum(['trinary', 'scale', 'raw']).default('trinary')),
  negate: lenient(switchOf, z.literal([0, 1, false, true])),
  occupied_thresh: number(z.number()),
  free_thresh: number(z.number()),
})

export const isYamlPath = (path: string): boolean => /\.ya?ml$/i.test(path)
export const isImagePath = (path: string): boolean => /\.(pgm|png)$/i.test(path)

/** Also true of one that has a mistake in it, so that the map's reader gets to name the mistake. */
export function isMapYaml(text: string): boolean {
  const keys =
    text.match(/(^|[{,])[ \t]*["']?(image|resolution|occupied_thresh|free_thresh)["']?\s*:/gm) ?? []
  return keys.length >= 2 && /^ ?(\{|["']?(image|resolution)\b)/m.test(text)
}

export async function readMapSettings(path: string): Promise<MapSettings> {
  const file = parseYaml(await readYamlText(path), path)
  if (!isRecord(file.value) || !Object.keys(file.value).some((key) => Object.hasOwn(schema.shape, key)))
    throw new UserError(`${path} is not a map: it names no image. Choose the YAML file beside a map’s image.`)
  const { image, resolution, origin, mode, negate, occupied_thresh, free_thresh } = validateYaml(file, schema)
  const [x, y, yaw] = origin
  return {
    imagePath: image.startsWith('~/') ? join(homedir(), image.slice(2)) : resolve(dirname(path), image),
    resolution,
    origin: { x, y, yaw },
    mode,
    negate: Boolean(negate),
    occupiedThreshold: occupied_thresh,
    freeThreshold: free_thresh,
  }
}

export async function namesImage(yamlPath: string, imagePath: string): Promise<boolean> {
  return (await readMapSettings(yamlPath).catch(() => null))?.imagePath === resolve(imagePath)
}

/** The YAML itself, or for an image the YAML beside it that names it. One of the same name comes first. */
export async function mapYamlFor(path: string): Promise<string> {
  if (!isImagePath(path)) return path
  const names = await readdir(dirname(path)).catch(() => [])
  const beside = names.filter(isYamlPath).map((name) => join(dirname(path), name))
  for (const yaml of [`${path.slice(0, -4)}.yaml`, ...beside]) if (await namesImage(yaml, path)) return yaml
  throw new UserError(
    `No map YAML beside ${path} names it, so its resolution and origin are not known. Choose the map’s YAML file.`,
  )
}
