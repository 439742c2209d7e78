import { stringify } from 'yaml'
import { z } from 'zod'
import type { Placement, TagEntry } from '../../estimation/tags/config'
import { quoted } from '../../io/formats/text'
import { isRecord, validateYaml, valueAt, yamlError, type YamlFile } from '../../io/formats/yaml'
import { label } from '../values'
import {
  familyOf,
  lost,
  noteOn,
  onFloor,
  type ReadTags,
  shortFamily,
  type StatedTag,
  standInSize,
  toDegrees,
  type WrittenTags,
} from './entries'

/** The database's word for each kind, and the key that holds its name. */
export const DB_TYPES = {
  robot: { type: 'Vehicle', key: 'vehicle_name' },
  floor: { type: 'Localization', key: null },
  sign: { type: 'TrafficSign', key: 'traffic_sign_type' },
  light: { type: 'TrafficLight', key: null },
  'street-name': { type: 'StreetName', key: 'street_name' },
} as const
const KINDS = Object.keys(DB_TYPES) as (keyof typeof DB_TYPES)[]
const NAME_KEYS = ['street_name', 'vehicle_name', 'traffic_sign_type'] as const
/** Duckietown's tools read YAML 1.1, where a bare `no` is false. */
const AS_YAML = { compat: 'yaml-1.1', nullStr: '', lineWidth: 0 } as const

const id = z.number().int().min(0)
const word = label.nullish()
const database = z.array(
  z.object({ tag_id: id, tag_type: word, street_name: word, vehicle_name: word, traffic_sign_type: word }),
)

export function readDatabase(file: YamlFile): ReadTags {
  const strange: StatedTag[] = []
  const rows = validateYaml(file, database).map((entry, index) => {
    const type = entry.tag_type?.trim().toLowerCase()
    const kind = KINDS.find((each) => DB_TYPES[each].type.toLowerCase() === type)
    const key = kind ? DB_TYPES[kind].key : NAME_KEYS.find((each) => entry[each])
    const tag = { id: entry.tag_id, kind, name: (key && entry[key]) || undefined }
    if (type && !kind) strange.push(tag)
    return { tag, fail: (problem: string) => yamlError(file, [index], problem) }
  })
  return {
    rows,
    notes: noteOn(strange, (which) => `The tag_type of ${which} is not known, so no kind was set.`),
  }
}

export function writeDatabase(list: TagEntry[]): WrittenTags {
  const keyOf = ({ kind }: TagEntry): string | null => (kind ? DB_TYPES[kind].key : 'traffic_sign_type')
  const entries = list.map((tag) => ({
    tag_id: tag.id,
    tag_type: tag.kind ? DB_TYPES[tag.kind].type : null,
    ...Object.fromEntries(NAME_KEYS.map((key) => [key, key === keyOf(tag) ? (tag.name ?? null) : null])),
  }))
  const nameless = list.filter((tag) => !keyOf(tag))
  return {
    text: stringify(entries, AS_YAML),
    notes: [...lost(list, ['family', 'size', 'frame', 'pose']), ...lost(nameless, ['name'])],
  }
}

const mapObject = z.object({
  kind: z.string(),
  tag: z.object({
    '~TagInstance': z.object({ tag_id: id, family: word, size: z.number().positive().nullish() }),
  }),
  pose: z
    .object({
      '~SE2Transform': z.object({
        p: z.tuple([z.number(), z.number()]).default([0, 0]),
        theta_deg: z.number().optional(),
        theta: z.number().default(0),
      }),
    })
    .optional(),
})

export function readMap(file: YamlFile): ReadTags {
  const objects = valueAt(file.value, ['objects'])
  const keys = Array.isArray(objects) ? [...objects.keys()] : isRecord(objects) ? Object.keys(objects) : []
  const rows = keys
    .filter((key) => valueAt(objects, [key, 'tag']) || valueAt(objects, [key, 'kind']) === 'floor_tag')
    .map((key) => {
      const { kind, tag, pose } = validateYaml(file, mapObject, ['objects', key])
      const { tag_id, family, size } = tag['~TagInstance']
      const stated: StatedTag = {
        id: tag_id,
        family: family ? familyOf(family) : undefined,
        size: size ?? undefined,
      }
      if (kind === 'floor_tag') stated.kind = 'floor'
      else if (kind.startsWith('sign')) stated.kind = 'sign'
      else if (kind === 'trafficlight') stated.kind = 'light'
      if (stated.kind === 'floor' && pose) {
        const { p, theta, theta_deg } = pose['~SE2Transform']
        stated.pose = onFloor(...p, theta_deg === undefined ? theta : (theta_deg * Math.PI) / 180)
      }
      return {
        tag: stated,
        fail: (problem: string) => yamlError(file, ['objects', key], `in ${quoted(String(key))}, ${problem}`),
      }
    })
  const unplaced = rows.map(({ tag }) => tag).filter(({ pose }) => !pose)
  return {
    rows,
    notes: noteOn(
      unplaced,
      (which) =>
        `No pose was taken for ${which}: only a floor tag's ~SE2Transform says where the tag itself is.`,
    ),
  }
}

const FLAT = 1e-5

function liesOnFloor({ xyz, rpy }: Placement): boolean {
  return [xyz[2], Math.abs(rpy[0]) - Math.PI, rpy[1]].every((value) => Math.abs(value) < FLAT)
}

export function writeMap(list: TagEntry[]): WrittenTags {
  const fits = (tag: TagEntry): tag is TagEntry & { pose: Placement } =>
    (tag.kind ?? 'floor') === 'floor' && tag.pose !== undefined && liesOnFloor(tag.pose)
  const kept = list.filter(fits)
  const standIn = standInSize(kept)
  const objects = kept.map(({ id, family, size, pose }) => [
    `tag${id}`,
    {
      kind: 'floor_tag',
      pose: { '~SE2Transform': { p: pose.xyz.slice(0, 2), theta_deg: toDegrees(pose.rpy[2]) } },
      tag: { '~TagInstance': { family: shortFamily(family), size: size ?? standIn.size, tag_id: id } },
    },
  ])
  return {
    text: stringify({ objects: Object.fromEntries(objects) }, AS_YAML),
    notes: [
      ...noteOn(
        list.filter((tag) => !fits(tag)),
        (which) => `This format holds only surveyed tags that lie flat on the floor. Left out: ${which}.`,
      ),
      ...standIn.notes,
      ...lost(kept, ['name', 'frame']),
      "The file has the map's objects and no tiles. Copy them into your map.",
    ],
  }
}
