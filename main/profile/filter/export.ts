import { UserError } from '../../errors'
import type { ResolvedFilter } from '../../estimation/fusion/config'
import { resolveFilter } from '../../estimation/fusion/resolve'
import { parseYaml } from '../../io/formats/yaml'
import type { Profile } from '../schema'
import { EIDOS_HEADER, exportEidos } from './eidos-export'
import { readEidos } from './eidos-import'
import { LOCALIZATION_HEADER, newLocalizationFile, updateLocalizationFile } from './localization-export'
import { readLocalization } from './localization-import'
import type { FilterExport, FilterFormat } from './types'

export type { FilterExport, FilterFormat }

const PACKAGES = {
  'robot-localization': {
    name: 'robot_localization',
    model: 'robot_localization',
    header: LOCALIZATION_HEADER,
  },
  eidos: { name: 'eidos_transform', model: 'holonomic', header: EIDOS_HEADER },
}

/** A new file, or the user's own with only the values changed that differ. */
export function exportFilter(
  profile: Profile,
  format: FilterFormat,
  existing?: { text: string; fileName: string },
): FilterExport {
  const file = existing && parseYaml(existing.text, existing.fileName)
  const localization = file && format === 'robot-localization' ? readLocalization(file) : null
  const eidos = file && format === 'eidos' ? readEidos(file) : null
  const old = localization ?? eidos
  if (file && !old) {
    throw new UserError(
      `${file.fileName} sets up no ${PACKAGES[format].name} filter. Choose the file that does, or export a new file.`,
    )
  }

  const filter = withSources(profile, old?.filter)
  if (!filter.odom_sources.length && !filter.map_sources.length)
    throw new UserError('The filter has no sources, so there is nothing to export. Choose its sources first.')
  const { frames } = profile
  const { text, changes, notes } =
    format === 'eidos'
      ? exportEidos(filter, frames, file && eidos ? { file, old: eidos } : undefined)
      : file && localization
        ? updateLocalizationFile(filter, frames, file, localization)
        : newLocalizationFile(filter, frames)
  if (!profile.filter.odom_sources && !old) {
    const topics = filter.odom_sources.map(({ topic }) => topic).join(' and ')
    notes.push(
      `The profile lists no sources, so the file fuses the speeds from ${topics}. Check those topics.`,
    )
  }
  return {
    text: existing && !changes.length ? existing.text : text,
    changes,
    notes: [...notes, ...generalNotes(filter, format)],
  }
}

/** Whether a text is an earlier new-file export with nothing added, and so can be replaced. */
export function isPlainFilterExport(text: string, profile: Profile, format: FilterFormat): boolean {
  if (!text.startsWith(PACKAGES[format].header)) return false
  const file = parseYaml(text, 'The export')
  const old = format === 'eidos' ? readEidos(file) : readLocalization(file)
  if (!old) return false
  const filter = { ...old.filter, map_to_odom: profile.filter.map_to_odom }
  return (
    exportFilter({ ...profile, filter, frames: { ...profile.frames, ...old.frames } }, format).text === text
  )
}

/** Sources that the profile leaves to be chosen are the file's own, or else the usual ones. */
function withSources({ filter, topics }: Profile, old?: ResolvedFilter): ResolvedFilter {
  if (!old)
    return resolveFilter(filter, [], { odometry: topics.odometry ?? 'odom', imu: topics.imu ?? 'imu/data' })
  return {
    ...filter,
    odom_sources: filter.odom_sources ?? old.odom_sources,
    map_sources: filter.map_sources ?? old.map_sources,
    global: {
      ...filter.global,
      map_sources_only: (filter.map_sources ? filter : old).global.map_sources_only,
    },
  }
}

function generalNotes(filter: ResolvedFilter, format: FilterFormat): string[] {
  const { name, model } = PACKAGES[format]
  const notes: string[] = []
  if (filter.model !== model) {
    notes.push(
      `The profile's model is ${filter.model}, and ${name} moves differently. The process noise of pose and velocity is converted; that of the last three states (acceleration in one, its bias in the other) is the package's default. Tune with the ${model} model for values that carry over.`,
    )
  }
  if (filter.static_transforms.length) {
    const mounts = filter.static_transforms.map(({ parent, child }) => `${parent} → ${child}`).join(', ')
    notes.push(`The file cannot hold static transforms. The robot must publish ${mounts}.`)
  }
  if (filter.map_sources.length && filter.map_to_odom !== 'ekf')
    notes.push(
      `The profile does not give map→odom to the filter. See that ${name} is not a second publisher of it.`,
    )
  for (const { topic } of filter.odom_sources.filter((source) => source.remove_gyro_bias))
    notes.push(
      `${name} does not remove the gyro's bias. On the robot, run imu_bias_remover of the imu_processors package with use_odom: true, remap its imu to ${topic} and its odom to the wheels' odometry, and give the filter its output, imu_biased, in place of ${topic}.`,
    )
  if (format === 'eidos') return notes

  const sources = [...filter.odom_sources, ...filter.map_sources]
  const withSigmas = new Set(
    sources.filter(({ sigma }) => Object.keys(sigma).length).map(({ topic }) => topic),
  )
  if (withSigmas.size) {
    notes.push(
      `robot_localization takes measurement noise from the messages, so the sigmas of ${[...withSigmas].join(', ')} are not in this file. They belong in the drivers' files: diff_drive_controller's covariance diagonals and the IMU's covariances. Export the drivers' noise too, and load it with this file.`,
    )
  }
  for (const { topic, frame } of sources.filter((source) => source.frame))
    notes.push(
      `robot_localization takes the frame of ${topic} from its messages. Check that they say ${frame}.`,
    )
  return notes
}
