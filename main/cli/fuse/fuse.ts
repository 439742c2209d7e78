import { UserError } from '../../errors'
import { createTransformTree } from '../../estimation/frames/tree'
import type { FilterSource, ResolvedFilter } from '../../estimation/fusion/config'
import { createFusion } from '../../estimation/fusion/fusion'
import { isSameFile, writeFileAtomic } from '../../io/files'
import { tumLine } from '../../io/formats/tum'
import { openRecording } from '../../io/recording/open'
import type { Recording } from '../../io/recording/types'
import type { Profile } from '../../profile/schema'
import { resolveForRecording } from '../../studio/filter/resolve'
import { profileWithFilter } from '../filter-options'
import { printResult, table, warn } from '../output'
import type { FuseOptions } from './command'

export async function fuse(path: string, options: FuseOptions): Promise<void> {
  const { out } = options
  if (/\.(mcap|db3|bag|ya?ml)$/i.test(out))
    throw new UserError(`${out} is no name for a trajectory. Give --out a name that ends in .tum.`)
  for (const input of [path, options.profile, options.config]) {
    if (input !== undefined && (await isSameFile(input, out)))
      throw new UserError(`${out} is one of the inputs. Give --out another name.`)
  }
  const { profile } = await profileWithFilter(options)
  const recording = await openRecording(path)
  try {
    recording.warnings.forEach((warning) => warn(warning))
    await fuseRecording(recording, profile, options)
  } finally {
    await recording.close()
  }
}

function noData({ path, topics }: Recording, sources: FilterSource[]): UserError {
  const wanted = [...new Set(sources.map(({ topic }) => topic))].join(', ')
  const present = topics.filter(({ count }) => count > 0).map(({ name, type }) => `${name} (${type})`)
  const problem = wanted ? `has nothing to fuse on ${wanted}` : 'has no source for the filter'
  const advice = present.length
    ? `Set the sources in the profile or with --config. Its topics are: ${present.join(', ')}.`
    : 'It holds no messages. Choose another recording.'
  return new UserError(`${path} ${problem}. ${advice}`)
}

/** The filter without the sources that the recording lacks. */
function withData(filter: ResolvedFilter, recording: Recording): ResolvedFilter {
  const hasData = ({ topic }: FilterSource): boolean =>
    recording.topics.some(({ name, count }) => name === topic && count > 0)
  const sources = [...filter.odom_sources, ...filter.map_sources]
  if (!sources.some(hasData)) throw noData(recording, sources)
  for (const topic of new Set(sources.filter((source) => !hasData(source)).map((source) => source.topic)))
    warn(`${recording.path} has no messages on ${topic}, so the filter runs without it.`)
  return {
    ...filter,
    odom_sources: filter.odom_sources.filter(hasData),
    map_sources: filter.map_sources.filter(hasData),
  }
}

async function fuseRecording(recording: Recording, profile: Profile, options: FuseOptions): Promise<void> {
  const { out, json } = options
  const filter = withData(resolveForRecording(profile, recording), recording)
  const output = options.output ?? (filter.map_sources.length ? 'global' : 'local')
  const [needed, kind] = output === 'global' ? [filter.map_sources, 'map'] : [filter.odom_sources, 'odom']
  if (!needed.length)
    throw new UserError(
      `There is no ${output} pose, as no ${kind} source has data in ${recording.path}. Leave --output out.`,
    )

  let [poses, lines] = [0, '']
  const tree = createTransformTree()
  const fusion = createFusion(filter, profile.frames, tree, {
    onNotice: ({ message }) => warn(message),
    onTick(tick) {
      const estimate = tick[output]
      if (!estimate) return
      lines += tumLine(tick.stamp, estimate.pose)
      poses++
    },
  })
  const fused = [...filter.odom_sources, ...filter.map_sources].map(({ topic }) => topic)
  const topics = recording.topics
    .filter(({ name, kind }) => kind === 'transforms' || fused.includes(name))
    .map(({ name }) => name)

  async function* trajectory(): AsyncGenerator<string> {
    for await (const batch of recording.read({ topics })) {
      for (const message of batch) {
        if (message.type === 'notice') {
          warn(message.message)
          continue
        }
        if (message.type === 'transforms')
          for (const transform of message.transforms) tree.add(transform, message.static)
        fusion.push(message)
      }
      if (lines.length < 1 << 16) continue
      yield lines
      lines = ''
    }
    fusion.finish()
    if (!poses) throw noData(recording, needed)
    yield lines
  }
  await writeFileAtomic(out, trajectory())

  const sources = fusion.stats().map(({ topic, list, used, rejected, tooLate, invalid }) => ({
    topic,
    list,
    used,
    rejected,
    tooLate,
    invalid,
  }))
  for (const { topic } of sources.filter(({ used }) => used === 0))
    warn(`No message of ${topic} was fused in full. Check that source's type, axes and gates.`)
  const frame = output === 'global' ? profile.frames.map : profile.frames.odom
  printResult(json, { out, output, frame, poses, sources }, () => [
    ...table([
      ['Source', 'Used', 'Rejected', 'Too late', 'Invalid'],
      ...sources.map(({ topic, used, rejected, tooLate, invalid }) =>
        [topic, used, rejected, tooLate, invalid].map(String),
      ),
    ]),
    `Wrote ${poses} poses of ${profile.frames.base} in ${frame} to ${out}.`,
  ])
}
