import { gravestFirst } from '../../calibration/health/check'
import type { Finding, HealthResult } from '../../calibration/health/types'
import { AXES, type FilterConfig, filterSchema } from '../../estimation/fusion/config'
import { describeIssue, pathText, valueAt, type YamlFile, type YamlPath } from '../../io/formats/yaml'
import { SOURCE_TYPES } from '../filter/localization-node'
import type { Profile } from '../schema'
import { parseProfile } from '../store'
import { doubleAbsolute } from './absolute'
import { placed } from './place'
import { duplicateTags } from './tag-list'

const MATRIX = 'Give a variance of zero or more by axis, as in { x: 0.05 }, or all 225 numbers in one list.'
const TRIPLE = 'Give three numbers in square brackets.'
/** The fix for each key of a profile's filter that holds a mask or a matrix. */
const SHAPED = new Map([
  ['fuse', `List the axes by name, out of ${AXES.join(', ')}.`],
  ['process_noise', MATRIX],
  ['initial_covariance', MATRIX],
  ['xyz', TRIPLE],
  ['rpy', TRIPLE],
])

function shapeFindings(file: YamlFile): Finding[] {
  const findings = new Map<string, Finding>()
  for (const issue of filterSchema.safeParse(valueAt(file.value, ['filter'])).error?.issues ?? []) {
    const path = ['filter', ...(issue.path as YamlPath)]
    const at = path.findIndex((key) => SHAPED.has(String(key)))
    const subject = pathText(path.slice(0, at + 1))
    if (at < 0 || findings.has(subject)) continue
    const [fix, value] = [SHAPED.get(String(path[at]))!, valueAt(file.value, path)]
    const wrongLength = Array.isArray(value) && (fix === TRIPLE || (fix === MATRIX && value.length !== 225))
    const problem = wrongLength
      ? `${subject} has ${value.length} values, but needs ${fix === MATRIX ? 225 : 3}.`
      : describeIssue(issue, path, value)
    findings.set(subject, {
      code: 'config-shape',
      severity: 'error',
      subject,
      ...placed(file, path, problem),
      fix,
      concerns: ['filter'],
    })
  }
  return [...findings.values()]
}

/** Each list by itself: an odom source's pose enters the global filter as an increment. */
function absoluteFindings(filter: FilterConfig, file: YamlFile | null): Finding[] {
  return (['odom_sources', 'map_sources'] as const).flatMap((list) => {
    const sources = (filter[list] ?? []).map((source, index) => ({
      ...source,
      fuse: source.fuse.filter((axis) => SOURCE_TYPES[source.type].axes.includes(axis)),
      label: source.topic,
      path: ['filter', list, index],
    }))
    return doubleAbsolute(file, { name: list, sources, twoD: filter.two_d_mode, hasDifferential: true })
  })
}

/** With its `file`, each finding names its line. */
function profileFindings(profile: Profile, file: YamlFile | null = null): Finding[] {
  const tags = profile.tags.list.map((tag, index) => ({
    tag,
    place: (sentence: string) => placed(file, ['tags', 'list', index], sentence),
  }))
  return gravestFirst([...absoluteFindings(profile.filter, file), ...duplicateTags(tags)])
}

export function checkProfileFile(file: YamlFile): Pick<HealthResult, 'findings' | 'unchecked'> {
  const findings = shapeFindings(file)
  if (findings.length)
    return {
      findings,
      unchecked: ['The rest of the profile, which cannot be opened until these are corrected.'],
    }
  return { findings: profileFindings(parseProfile(file.text, file.fileName).profile, file), unchecked: [] }
}

export function profileHealth(profile: Profile): HealthResult {
  return {
    input: `Profile of ${profile.name}`,
    duration: null,
    findings: profileFindings(profile),
    unchecked: [],
  }
}
