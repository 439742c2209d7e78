import { dirname, isAbsolute, relative, resolve, sep } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { UserError } from '../errors'
import { hasContent, writeFileAtomic } from '../io/files'
import {
  isRecord,
  parseYaml,
  readYamlText,
  validateYaml,
  valueAt,
  yamlError,
  type YamlFile,
  type YamlPath,
} from '../io/formats/yaml'
import { editYaml, type YamlEdit } from '../io/formats/yaml-edit'
import { type Profile, PROFILE_VERSION, profileSchema, type StoredRun } from './schema'
import { TAG_LIST, withTagList } from './tags/list-text'

/** The text is the truth, with the user's comments and unknown keys; `profile` is what the studio reads in it. */
export interface ProfileDocument {
  readonly text: string
  readonly profile: Profile
}

export type ProfileEdit = YamlEdit

/** Stands for the file name while a profile is edited in memory. */
const IN_MEMORY = 'The profile'

export function newProfile(name?: string): ProfileDocument {
  const defaults = profileSchema.parse({ version: PROFILE_VERSION })
  const { wheels, encoders } = defaults
  const text = `# A Wheelwright robot profile. Lengths are in metres and angles in radians.
# Comments and keys that you add are kept.
version: ${PROFILE_VERSION}
name: ${defaults.name}

wheels:
  left_radius: ${wheels.left_radius}
  right_radius: ${wheels.right_radius}
  baseline: ${wheels.baseline} # between the wheels' points of contact
  integration: ${wheels.integration} # exact, runge-kutta or euler

encoders:
  ticks_per_rev: ${encoders.ticks_per_rev} # counts per turn of the encoder's shaft
  gear_ratio: ${encoders.gear_ratio} # turns of that shaft per turn of the wheel
  swapped: ${encoders.swapped}
  left_reversed: ${encoders.left_reversed}
  right_reversed: ${encoders.right_reversed}
  modulus: ${encoders.modulus} # where the counters wrap, such as 65536

# The drives to calibrate from.
wheel_runs: []

# Every calibration that was applied, oldest first.
calibrations: []
`
  const document = parseProfile(text, IN_MEMORY)
  return name === undefined ? document : editProfile(document, [{ path: ['name'], value: name }])
}

export function parseProfile(text: string, fileName: string): ProfileDocument {
  const file = refuseNewer(text, fileName)
  if (file instanceof Error) throw file
  if (valueAt(file.value, ['version']) === undefined) {
    const problem = `this is not a Wheelwright profile: it has no "version: ${PROFILE_VERSION}" line. Check that it is the right file.`
    throw yamlError(file, [], problem)
  }
  return { text: file.text, profile: validateYaml(file, profileSchema) }
}

/** Reads the version even from a file that this release cannot otherwise parse. Gives the file, or why not. */
function refuseNewer(text: string, fileName: string): YamlFile | Error {
  let file: YamlFile | Error
  let version: unknown
  try {
    file = parseYaml(text, fileName)
    version = valueAt(file.value, ['version'])
  } catch (error) {
    file = error as Error
    version = /^version: *(\d+)/m.exec(text)?.[1]
  }
  if (Number(version) > PROFILE_VERSION) {
    throw new UserError(
      `${fileName} is from a newer Wheelwright (profile version ${version}; this one reads ${PROFILE_VERSION}) and was left untouched. Update Wheelwright to use it.`,
    )
  }
  return file
}

/** Whether the text gives a value, as opposed to leaving it to its default. */
export function states(document: ProfileDocument, path: YamlPath): boolean {
  return valueAt(parseYaml(document.text, IN_MEMORY).value, path) !== undefined
}

export async function readProfile(path: string): Promise<ProfileDocument> {
  return parseProfile(await readYamlText(path), path)
}

export async function writeProfile(path: string, document: ProfileDocument): Promise<void> {
  if (await hasContent(path)) refuseNewer(await readYamlText(path), path)
  await writeFileAtomic(path, document.text)
}

/** Applies the edits in order and checks the outcome. A list or map is changed only where it differs. */
export function editProfile(document: ProfileDocument, edits: ProfileEdit[]): ProfileDocument {
  let { text } = document
  let pending: ProfileEdit[] = []
  for (const { path, value } of edits) {
    if (typeof value !== 'object' || value === null) {
      pending.push({ path, value })
      continue
    }
    if (pending.length) text = editYaml(text, IN_MEMORY, pending)
    pending = []
    if (Array.isArray(value) && isDeepStrictEqual(path, TAG_LIST)) {
      text = withTagList(text, IN_MEMORY, value)
      continue
    }
    const content = parseYaml(text, IN_MEMORY).value
    const known = valueAt(content, path) ? valueAt(profileSchema.safeParse(content).data, path) : undefined
    pending = smallestEdits(path, known, withoutUndefined(value), content)
  }
  if (pending.length) text = editYaml(text, IN_MEMORY, pending)
  return text === document.text ? document : parseProfile(text, IN_MEMORY)
}

function withoutUndefined(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutUndefined)
  if (!isRecord(value)) return value
  const entries = Object.entries(value).filter(([, child]) => child !== undefined)
  return Object.fromEntries(entries.map(([key, child]) => [key, withoutUndefined(child)]))
}

/** `old` holds known keys alone, so the unknown ones in `content` are never mentioned and stay. */
function smallestEdits(path: YamlPath, old: unknown, value: unknown, content: unknown): ProfileEdit[] {
  if (isDeepStrictEqual(old, value)) return []
  if (!valueAt(content, path)) return [{ path, value }]
  if (isRecord(old) && isRecord(value) && old.kind === value.kind) {
    const keys = Object.keys({ ...old, ...value })
    return keys.flatMap((key) => smallestEdits([...path, key], old[key], value[key], content))
  }
  if (!Array.isArray(old) || !Array.isArray(value) || !old.length || !value.length) return [{ path, value }]

  // Items that left the list are deleted, so that each remaining item keeps its own comments.
  const changes: ProfileEdit[] = []
  const deletions: ProfileEdit[] = []
  let next = 0
  old.forEach((item, index) => {
    const same = (other: unknown): boolean => isDeepStrictEqual(other, value[next])
    const gone = next >= value.length || (!same(item) && old.slice(index + 1).some(same))
    if (gone) deletions.unshift({ path: [...path, index], value: undefined })
    else changes.push(...smallestEdits([...path, index], item, value[next++], content))
  })
  const additions = value.slice(next).map((item, index) => ({ path: [...path, next + index], value: item }))
  return [...changes, ...deletions, ...additions]
}

/** How a profile at `profilePath` names a file: by a relative path where the two are near enough to move together. */
export function storedPath(file: string, profilePath: string): string {
  const path = relative(dirname(resolve(profilePath)), resolve(file))
  const near = !isAbsolute(path) && !path.startsWith(['..', '..', ''].join(sep))
  return near ? path.split(sep).join('/') : resolve(file)
}

/** The same profile for another place on disk. `fromPath` is null for one that was never saved. */
export function moveProfile(
  document: ProfileDocument,
  fromPath: string | null,
  toPath: string,
): ProfileDocument {
  const folder = fromPath === null ? '.' : dirname(fromPath)
  if (fromPath !== null && resolve(folder) === resolve(dirname(toPath))) return document
  const moved = (runs: StoredRun[], list: YamlPath): ProfileEdit[] =>
    runs.flatMap((run, index) =>
      'path' in run && !isAbsolute(run.path)
        ? [{ path: [...list, index, 'path'], value: storedPath(resolve(folder, run.path), toPath) }]
        : [],
    )
  const { wheel_runs, calibrations, files } = document.profile
  return editProfile(document, [
    ...(files.map === null || isAbsolute(files.map)
      ? []
      : [{ path: ['files', 'map'], value: storedPath(resolve(folder, files.map), toPath) }]),
    ...moved(wheel_runs, ['wheel_runs']),
    ...calibrations.flatMap((record, index) => moved(record.inputs, ['calibrations', index, 'inputs'])),
  ])
}
