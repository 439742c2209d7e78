import { z } from 'zod'
import { UserError } from '../../errors'
import { type Placement, type TagEntry, type TagsConfig, tagsSchema } from '../../estimation/tags/config'
import { placementOf } from '../../estimation/tags/mounts'
import type { TagFix, TagSolution } from '../../estimation/tags/types'
import type { Pose3, Vector3 } from '../../math/se3'
import type { Profile } from '../schema'
import type { ProfileEdit } from '../store'
import { DEFAULT_FAMILY, familyOf } from './entries'
import { mergeTags } from './import'
import { TAG_LIST } from './list-text'

const { id, size, kind, name, frame, pose } = tagsSchema.shape.list.unwrap().element.shape

/** What to set on a tag, which is listed if it was not. Null clears a value. */
export const tagChange = z.object({
  id,
  family: z.string().min(1).optional(),
  size: size.nullable(),
  kind: kind.nullable(),
  name: name.nullable(),
  frame: frame.nullable(),
  pose: pose.nullable(),
})
export type TagChange = z.output<typeof tagChange>

export function changeTags(list: TagEntry[], changes: TagChange[]): TagEntry[] {
  const families = new Map(list.map((tag) => [tag.id, tag.family]))
  const stated = changes.map((change) => ({
    ...change,
    family: change.family ? familyOf(change.family) : (families.get(change.id) ?? DEFAULT_FAMILY),
  }))
  return mergeTags(list, stated as TagEntry[]).map(
    (tag) => Object.fromEntries(Object.entries(tag).filter(([, value]) => value !== null)) as TagEntry,
  )
}

function withoutTags(list: TagEntry[], ids: number[]): TagEntry[] {
  const gone = new Set(ids)
  return list.filter((tag) => !gone.has(tag.id))
}

export function listEdits(list: TagEntry[]): ProfileEdit[] {
  return [{ path: TAG_LIST, value: list }]
}

/** No alias leads to another, or to itself. */
function withAlias(aliases: TagsConfig['aliases'], from: string, to: string): TagsConfig['aliases'] {
  const target = Object.hasOwn(aliases, to) && aliases[to] !== from ? aliases[to] : to
  if (target === from) throw new UserError('Choose two different names.')
  const others = Object.entries(aliases).filter(([name]) => name !== target)
  return {
    ...Object.fromEntries(others.map(([name, robot]) => [name, robot === from ? target : robot])),
    [from]: target,
  }
}

export function fixEdits({ list, aliases }: TagsConfig, fix: TagFix): ProfileEdit[] {
  if (fix.type === 'alias')
    return [{ path: ['tags', 'aliases'], value: withAlias(aliases, fix.from, fix.to) }]
  if (fix.type === 'unlist') return listEdits(withoutTags(list, fix.ids))
  return listEdits(
    changeTags(
      list,
      fix.ids.map((id) => ({ id, kind: fix.kind, name: fix.name })),
    ),
  )
}

const rounded = (values: Vector3, decimals: number): Vector3 =>
  values.map((value) => Number(value.toFixed(decimals)) || 0) as Vector3

/** To a tenth of a millimetre. */
function readable(pose: Pose3): Placement {
  const { xyz, rpy } = placementOf(pose)
  return { xyz: rounded(xyz, 4), rpy: rounded(rpy, 6) }
}

export interface TagChoices {
  /** Of the recording; null for live data. */
  path: string | null
  robot: string | null
  /** Writes the solved poses of tags that were not surveyed. */
  placeTags: boolean
}

/** The edits that take a solution into the profile and its history. A surveyed pose is never replaced. */
export function solutionEdits(
  profile: Profile,
  solution: TagSolution,
  { path, robot, placeTags }: TagChoices,
  date: Date,
): ProfileEdit[] {
  const { list } = profile.tags
  const surveyed = new Set(list.filter((tag) => tag.pose).map((tag) => tag.id))
  const placed = solution.fixed.flatMap(({ id, pose }) =>
    placeTags && id !== undefined && !surveyed.has(id) ? { id, pose: readable(pose) } : [],
  )
  const record: Profile['calibrations'][number] = {
    kind: 'tags',
    date: date.toISOString().replace(/\.\d+Z$/, 'Z'),
    inputs: path === null ? [] : [{ kind: 'recording', path }],
    result: {
      robots: solution.robots.map(({ name }) => name),
      watchtowers: solution.fixed
        .filter(({ kind }) => kind === 'watchtower')
        .map(({ name, pose }) => {
          const [x, y, z] = readable(pose).xyz
          return { name, x, y, z }
        }),
      placed: placed.map(({ id }) => id),
    },
    verdict: solution.verdict.message,
  }
  return [
    ...(placed.length ? listEdits(changeTags(list, placed)) : []),
    { path: ['tags', 'robot'], value: robot ?? undefined },
    { path: ['calibrations', profile.calibrations.length], value: record },
  ]
}
