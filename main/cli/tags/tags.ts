import { UserError } from '../../errors'
import type { TagsConfig } from '../../estimation/tags/config'
import type { TagFinding } from '../../estimation/tags/types'
import { readYamlText } from '../../io/formats/yaml'
import { toRollPitchYaw } from '../../math/se3'
import { importTags, mergeTags } from '../../profile/tags/import'
import { solveRecordingTags } from '../../studio/tags/solve'
import { writeTagResults } from '../../studio/tags/store'
import { profileWithFilter } from '../filter-options'
import { printResult, table, warn } from '../output'
import type { TagsOptions } from './command'

async function configOf({ profile, attribution, tagMap, alias = [] }: TagsOptions): Promise<TagsConfig> {
  const config = (await profileWithFilter({ profile })).profile.tags
  let { list } = config
  for (const file of [attribution, tagMap]) {
    if (file === undefined) continue
    const imported = importTags(await readYamlText(file), file, list)
    imported.notes.forEach((note) => warn(`${file}: ${note}`))
    if (file === tagMap && !imported.tags.some(({ pose }) => pose))
      throw new UserError(
        `${file} gives no tag a pose. Give --tag-map a Duckietown map, or CSV with x and y.`,
      )
    list = mergeTags(list, imported.tags)
  }
  return { ...config, list, aliases: { ...config.aliases, ...Object.fromEntries(alias) } }
}

function describe({ code, message, fix }: TagFinding): string {
  return `${code}: ${message}${fix?.type === 'alias' ? ` Join them with --alias ${fix.from}=${fix.to}.` : ''}`
}

export async function tags(path: string, options: TagsOptions): Promise<void> {
  const config = await configOf(options)
  const solved = await solveRecordingTags({ profile: { tags: config }, path })
  const { findings, evidence, rejected, verdict, warnings } = solved
  const known = [
    ...solved.robotNames,
    ...evidence.flatMap(({ observers }) => observers.map(({ name }) => name)),
  ]
  for (const [from, to] of options.alias ?? [])
    if (!known.includes(from))
      warnings.push(`--alias ${from}=${to} may be misspelt: no robot is called ${from}.`)
  for (const line of [...warnings, ...findings.map(describe)]) warn(line)
  if (!evidence.some(({ residual }) => residual))
    throw new UserError(
      `No sighting in ${path} could be placed on the map. Say what the tags are with --attribution, and survey one that was seen with --tag-map.`,
    )

  const inputs = [path, options.profile, options.attribution, options.tagMap].flatMap((file) => file ?? [])
  const { trajectories, yaml, graph } = await writeTagResults(options.out, solved, inputs)
  const robots = solved.robots.map(({ name, poses }, i) => ({
    name,
    poses: poses.length,
    file: trajectories[i],
  }))
  const fixed = solved.fixed.map(({ pose: { position, orientation }, ...rest }) => {
    const [[x, y, z], [roll, pitch, yaw]] = [position, toRollPitchYaw(orientation)]
    return { ...rest, x, y, z, roll, pitch, yaw }
  })
  const result = { robots, fixed, findings, evidence, rejected, verdict, warnings, yaml, graph }
  const found = fixed.filter(({ surveyed }) => !surveyed)
  const rows = found.map(({ name, x, y, z }) => [name, ...[x, y, z].map((value) => value.toFixed(3))])
  printResult(options.json, result, () => [
    ...(rows.length > 0 ? [...table([['Name', 'x (m)', 'y (m)', 'z (m)'], ...rows]), ''] : []),
    ...robots.map(({ name, poses, file }) => `${name}: ${poses} poses in ${file}`),
    verdict.message,
    `Wrote ${yaml} and ${graph}.`,
  ])
}
