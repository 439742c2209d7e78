import { z } from 'zod'
import type { SourceAnalysis, Tuning } from '../../calibration/noise/types'
import { UserError } from '../../errors'
import { filterSchema, type FilterSource, type ResolvedFilter } from '../../estimation/fusion/config'
import { plainSource, resolveFilter } from '../../estimation/fusion/resolve'
import { candidatesFor, proposeRoles } from '../../estimation/topics'
import { readYamlText } from '../../io/formats/yaml'
import type { Topic } from '../../messages'
import { filterEdits, importFilter } from '../../profile/filter/import'
import type { Profile } from '../../profile/schema'
import type { StudioContext } from '../context'
import { filePath, method } from '../method'
import { withRecording } from '../wheels/load-recording'
import { changedValues, processNoiseOf } from './changes'
import { tuningEdits } from './record'

const data = z.object({ path: filePath, reference: z.string().nullable() })
const resolved = filterSchema.refine(
  (filter): boolean => Boolean(filter.odom_sources && filter.map_sources),
  'needs both lists of sources',
)
const withFilter = data.extend({ filter: resolved })

function offeredSources(topics: Topic[]): FilterSource[] {
  return topics.flatMap(({ name, kind }) => {
    if (kind === 'odometry') return [plainSource('odom', name, ['vx', 'vy', 'vyaw'])]
    if (kind === 'imu') return [plainSource('imu', name, ['vyaw'])]
    return kind === 'pose' ? [plainSource('pose', name, ['x', 'y', 'yaw'])] : []
  })
}

export function filterMethods({ document, jobs }: StudioContext) {
  let latest: Tuning | null = null
  /** Of the profile's own filter: it knows the noise that the messages carry. */
  let measured: SourceAnalysis[] = []

  function inspect(path: string) {
    return withRecording(path, async ({ topics, start, end }) => {
      const profile = document.profile()
      const filled = topics.filter(({ count }) => count > 0)
      const roles = proposeRoles(filled, profile.topics)
      const filter = resolveFilter(profile.filter, filled, roles)
      const fused = [...filter.odom_sources, ...filter.map_sources].map(({ topic }) => topic)
      return {
        filter,
        duration: end - start,
        offered: offeredSources(filled),
        references: candidatesFor('reference', filled).map(({ name }) => name),
        reference: roles.reference && !fused.includes(roles.reference) ? roles.reference : null,
        processNoise: { local: processNoiseOf(filter, 'local'), global: processNoiseOf(filter, 'global') },
      }
    })
  }

  /** The wizard settles an ambiguous source in its grid, so its jobs get the lists as the grid shows them. */
  async function job({ path, reference, filter }: z.output<typeof data> & { filter?: Profile['filter'] }) {
    return {
      path,
      reference,
      profile: { ...document.profile(), filter: filter ?? (await inspect(path)).filter },
    }
  }

  async function changes({ path, filter }: z.output<typeof withFilter>) {
    return changedValues((await inspect(path)).filter, filter as ResolvedFilter, measured)
  }

  return {
    'filter.inspect': method(z.object({ path: filePath }), ({ path }) => inspect(path)),
    'filter.analyse': method(data.extend({ filter: resolved.optional() }), async (input) => {
      const analysis = await jobs.run('filter', await job(input))
      if (analysis && !input.filter) measured = analysis.sources
      return analysis
    }),
    'filter.tune': method(data, async (input) => (latest = await jobs.run('tune', await job(input)))),
    'filter.changes': method(withFilter, changes),

    'filter.apply': method(withFilter, async (input) => {
      const values = await changes(input)
      if (values.length === 0) throw new UserError('No value differs from the profile.')
      const untouched =
        JSON.stringify(latest && filterSchema.parse(latest.filter)) === JSON.stringify(input.filter)
      const verdict = untouched && latest ? latest.verdict : 'Set with the sliders.'
      const tuning = { filter: input.filter as ResolvedFilter, values, verdict }
      document.edit('apply the filter’s noise', tuningEdits(document.profile(), input, tuning, new Date()))
    }),

    'filter.import': method(z.object({ path: filePath }), async ({ path }) => {
      const imported = importFilter(await readYamlText(path), path)
      document.edit('import the filter', filterEdits(imported))
      return { format: imported.format, notModelled: imported.notModelled, notes: imported.notes }
    }),
  }
}
