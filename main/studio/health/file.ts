import { stat } from 'node:fs/promises'
import { basename } from 'node:path'
import { gravestFirst } from '../../calibration/health/check'
import type { HealthResult } from '../../calibration/health/types'
import { messageOf, UserError } from '../../errors'
import { fileError } from '../../io/files'
import { mapYamlFor } from '../../io/formats/map/settings'
import { parseYaml, readYamlText, valueAt, type YamlFile } from '../../io/formats/yaml'
import { checkProfileFile } from '../../profile/health/profile'
import { checkRosConfig } from '../../profile/health/ros-config'
import { duplicateTags } from '../../profile/health/tag-list'
import type { Profile } from '../../profile/schema'
import { readTagRows } from '../../profile/tags/import'
import { type FileKind, identify } from '../files'
import type { Progress } from '../jobs/tasks'
import { mapFindings } from './map'
import { checkRecording } from './recording'
import { checkRunTable } from './run-table'

type Outcome = Pick<HealthResult, 'findings' | 'unchecked'>

function repeatedKey({ text, fileName }: YamlFile): string[] {
  try {
    parseYaml(text, basename(fileName))
    return []
  } catch (error) {
    return [`The earlier value of a repeated key, as ROS takes the last. ${messageOf(error)}`]
  }
}

async function checkSettings(path: string): Promise<Outcome> {
  const file = parseYaml(await readYamlText(path), path, { uniqueKeys: false })
  if (valueAt(file.value, ['version']) !== undefined) return checkProfileFile(file)
  const outcome = checkRosConfig(file)
  if (outcome) return { ...outcome, unchecked: [...outcome.unchecked, ...repeatedKey(file)] }
  throw new UserError(
    `${path} is no map, ROS parameter file, list of tags or Wheelwright profile. Check that it is the right file.`,
  )
}

async function checkTagList(path: string): Promise<Outcome> {
  const { rows } = readTagRows(await readYamlText(path), path)
  if (rows.length === 0) throw new UserError(`${path} lists no tags. Check that it is the right file.`)
  const findings = duplicateTags(
    rows.map(({ tag, fail }) => ({
      tag,
      place: (sentence) => ({ message: fail(sentence).message.replace(path, () => basename(path)) }),
    })),
  )
  return { findings, unchecked: ['Whether the tags are where the list says: that takes a recording.'] }
}

const CHECKS: Record<
  Exclude<FileKind, 'recording'>,
  (path: string, profile: Profile, onProgress: Progress) => Promise<Outcome>
> = {
  filter: checkSettings,
  profile: checkSettings,
  tags: checkTagList,
  'run-table': checkRunTable,
  map: async (path) => ({ findings: await mapFindings(await mapYamlFor(path)), unchecked: [] }),
}

/** Checks a file of any kind that the studio reads. Only one that cannot be read at all throws. */
export async function checkFile(
  { path, profile }: { path: string; profile: Profile },
  onProgress: Progress = () => {},
): Promise<HealthResult> {
  const info = await stat(path).catch((error: unknown) => {
    throw fileError(error, 'read', path)
  })
  const [{ kind }] = await identify(path)
  if (kind === 'recording') return checkRecording({ path, profile }, onProgress)
  if (info.isDirectory()) throw new UserError(`${path} is a folder, and no recording. Name the files in it.`)
  if (kind === null)
    throw new UserError(
      `Cannot check ${path}: it is no recording (MCAP, rosbag2, .bag, CARMEN), .yaml file or .csv table. Check that it is the right file.`,
    )
  const { findings, unchecked } = await CHECKS[kind](path, profile, onProgress)
  return { input: path, duration: null, findings: gravestFirst(findings), unchecked }
}
