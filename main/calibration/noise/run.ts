import { type PreparedRun, rerun } from '../../estimation/fusion/batch'
import type { ResolvedFilter } from '../../estimation/fusion/config'
import { inOrder } from '../../estimation/fusion/measurement'
import type { Which } from '../../estimation/fusion/settings'
import { toPose2 } from '../../math/se3'
import { type Channel, channelKey } from './channels'
import type { Sample } from './likelihood'
import type { Track } from './reference'
import type { Stretch } from './series'

/** A recording, ready to be filtered again and again with other noise. */
export interface FilterData {
  filter: ResolvedFilter
  prepared: PreparedRun
  /** Reads the same messages again for a filter that differs in more than noise. */
  prepare(filter: ResolvedFilter): PreparedRun
  reference: Track | null
  warnings: string[]
}

export interface Innovations {
  t: number[]
  innovation: number[]
  expectedSigma: number[]
  rejected: boolean[]
}

/** Seconds that a filter started in mid-drive runs before its innovations count. */
const WARM_UP = 2
/** Variances for such a start: nothing is known, least of all the place. */
const UNKNOWN_START = {
  x: 1e4,
  y: 1e4,
  z: 1e4,
  roll: 1,
  pitch: 1,
  yaw: 1,
  vx: 1,
  vy: 1,
  vz: 1,
  vroll: 1,
  vpitch: 1,
  vyaw: 1,
}

export const noInnovations = (): Innovations => ({ t: [], innovation: [], expectedSigma: [], rejected: [] })

/** By the key of their channel. The global filter gives those of the map sources alone. */
export function innovationsOf(
  prepared: PreparedRun,
  filter: ResolvedFilter,
  which: Which,
): Map<number, Innovations> {
  const all = new Map<number, Innovations>()
  rerun(prepared, filter, {
    which,
    onCorrection(report) {
      if (which === 'global' && report.list !== 'map_sources') return
      for (let i = 0; i < report.count; i++) {
        const key = channelKey(report.list, report.index, report.sourceAxes[i], report.axes[i])
        const one = all.get(key) ?? all.set(key, noInnovations()).get(key)!
        one.t.push(report.stamp)
        one.innovation.push(report.innovation[i])
        one.expectedSigma.push(Math.sqrt(report.innovationVariances[i]))
        one.rejected.push(report.rejected)
      }
    },
  })
  return all
}

/** With the covariance of position, as xx, xy and yy. */
export function trackOf(
  prepared: PreparedRun,
  filter: ResolvedFilter,
  which: Which,
): (Track[number] & { covariance: number[] })[] {
  const track: ReturnType<typeof trackOf> = []
  rerun(prepared, filter, {
    which,
    onState(t, { pose, poseCovariance: p }) {
      const { x, y, yaw } = toPose2(pose)
      track.push({ t, x, y, yaw, covariance: [p[0], p[1], p[7]] })
    },
  })
  return track
}

/** Late measurements are put in their place once, which gives the global filter the same result without replays. */
function pieceOf(prepared: PreparedRun, [from, to]: Stretch, which: Which): PreparedRun {
  const steps = prepared.steps.filter(({ stamp }) => stamp >= from - WARM_UP && stamp <= to)
  if (which === 'local' || !steps.length || steps.some(({ restart }) => restart !== null))
    return { ...prepared, steps }
  return {
    ...prepared,
    steps: [{ ...steps[0], global: steps.flatMap(({ global }) => global).sort(inOrder) }],
  }
}

/** Gives the channels' innovations in the stretches, for any noise. Gates are open: they would make the cost jump. */
export function createSampler(
  prepared: PreparedRun,
  { which, channels, stretches }: { which: Which; channels: Channel[]; stretches: Stretch[] },
  counts: (time: number) => boolean,
): (filter: ResolvedFilter) => Sample {
  const pieces = stretches.map((stretch) => pieceOf(prepared, stretch, which))
  const keys = new Set(channels.map(({ key }) => key))
  return (given) => {
    const filter = structuredClone(given)
    for (const source of [...filter.odom_sources, ...filter.map_sources]) source.gate = {}
    filter[which].initial_covariance = UNKNOWN_START
    const innovation: number[] = []
    const sigma: number[] = []
    pieces.forEach((piece, k) =>
      rerun(piece, filter, {
        which,
        onCorrection(report) {
          if (report.stamp < stretches[k][0] || !counts(report.stamp)) return
          for (let i = 0; i < report.count; i++) {
            if (!keys.has(channelKey(report.list, report.index, report.sourceAxes[i], report.axes[i])))
              continue
            innovation.push(report.innovation[i])
            sigma.push(Math.sqrt(report.innovationVariances[i]))
          }
        },
      }),
    )
    return { innovation, sigma }
  }
}
