import type { Finding } from '../../calibration/health/types'
import type { Axis, FilterSource } from '../../estimation/fusion/config'
import type { YamlFile, YamlPath } from '../../io/formats/yaml'
import { POSE } from '../filter/variances'
import { placed } from './place'

export interface PlacedSource extends Pick<FilterSource, 'fuse' | 'differential' | 'relative' | 'sigma'> {
  label: string
  path: YamlPath
}

export interface FilterSources {
  /** Names the filter where its file has several. */
  name: string
  twoD: boolean
  sources: PlacedSource[]
  /** Whether the format can fuse a pose as its changes. */
  hasDifferential: boolean
}

const PLANAR: Axis[] = ['x', 'y', 'yaw']
/** A sigma this many times the best one leaves its source 4% of the weight. */
const OUTWEIGHED = 5

const listed = (words: string[]): string => new Intl.ListFormat('en-GB').format(words)

function oneLeads(sources: PlacedSource[], axis: Axis): boolean {
  const sigmas = sources.map(({ sigma }) => sigma[axis] ?? NaN).sort((a, b) => a - b)
  return !sigmas.some(Number.isNaN) && sigmas[1] >= OUTWEIGHED * sigmas[0]
}

/** One finding for each set of sources that share axes. A relative source counts: only its start is moved. */
export function doubleAbsolute(file: YamlFile | null, filter: FilterSources): Finding[] {
  const groups = new Map<string, { rivals: PlacedSource[]; axes: Axis[] }>()
  for (const axis of filter.twoD ? PLANAR : POSE) {
    const rivals = filter.sources.filter(({ fuse, differential }) => !differential && fuse.includes(axis))
    const key = rivals.map((rival) => filter.sources.indexOf(rival)).join()
    if (rivals.length > 1) groups.set(key, { rivals, axes: [...(groups.get(key)?.axes ?? []), axis] })
  }
  return [...groups.values()].map(({ rivals, axes }) => {
    const weighed = axes.every((axis) => oneLeads(rivals, axis))
    const labels = rivals.map(({ label }) => label)
    const sentences = [
      `${listed(labels)} ${rivals.length > 2 ? 'all' : 'both'} give ${listed(axes)} as absolute${filter.name && ` in ${filter.name}`}.`,
      weighed
        ? 'Their sigmas let one of them lead, so this matters only if they drift far apart.'
        : 'As they drift apart, the estimate jumps between them.',
      ...(rivals.some(({ relative }) => relative)
        ? ['Being relative only makes a source start at zero.']
        : []),
    ]
    const others = filter.hasDifferential
      ? 'Set the others to differential, or fuse their velocities instead.'
      : 'Fuse only velocities from the others.'
    return {
      code: 'config-double-absolute',
      severity: weighed ? 'info' : 'warning',
      subject: labels.join(', '),
      ...placed(file, rivals[1].path, sentences.join(' ')),
      fix: `Keep ${listed(axes)} absolute in the best source alone. ${others}`,
      concerns: ['filter'],
    }
  })
}
