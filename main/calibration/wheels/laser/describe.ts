// What a fit means for each run: its paths, its errors, and the spans that were left out.
import type { WheelGeometry } from '../../../estimation/odometry/types'
import { compose, IDENTITY, type Pose2 } from '../../../math/se2'
import { rootMeanSquare } from '../../../math/statistics'
import { thinned } from '../track'
import type { Exclusion, Path, PathError, RunResult, WheelCalibration } from '../types'
import type { Disturbance } from './disturbances'
import { heldOutRobots } from './intervals'
import { baseMotion, type Sample, seenFromBase } from './model'
import type { Solution } from './solve'
import type { MountRun } from './types'

const DRAWN_POINTS = 400
/** Outliers are listed where this many follow each other; single ones are the noise of matching. */
const LISTED_OUTLIERS = 3
const UNMATCHED = 'The scans could not be matched: too little was in view, or too much of it moved.'
const DISAGREES =
  'The wheels and the sensor disagree by far more than in the rest of the drive, as when a wheel slips.'

/** Across what was left out, dead reckoning follows the sensor. */
export function describeMountRuns(
  runs: MountRun[],
  { fit, samples, offsets, coverage }: Solution,
  nominal: WheelGeometry,
): Pick<WheelCalibration, 'runs' | 'errors'> {
  const places = new Map<Sample, number>(fit?.used.map((sample, i) => [sample, i]))
  const others = fit && coverage.varied ? heldOutRobots(fit) : null
  const fitted = fit && (coverage.varied || !coverage.turned) ? fit.robot : nominal
  const pooled = { before: [] as number[][], after: [] as number[][], heldOut: [] as number[][] }

  const results = runs.map(({ name, duration, frame }, run): RunResult => {
    const mount = (fitted === fit?.robot ? fit.robot.baseFromSensor : frame?.stated) ?? IDENTITY
    const pathBy = (geometryAt: (place: number) => WheelGeometry | null): Path => {
      let pose: Pose2 = IDENTITY
      const points = samples[run].map((sample): Path[0] => {
        const { motion, variances, stepsAt } = sample
        const geometry = places.has(sample) ? geometryAt(places.get(sample)!) : null
        const step =
          geometry || !motion || !Number.isFinite(variances.position)
            ? baseMotion(stepsAt(offsets[run]), geometry ?? fitted)
            : seenFromBase(motion, mount)
        pose = compose(pose, step)
        return [pose.x, pose.y]
      })
      return [[0, 0], ...points]
    }
    const [reference, before, after] = [null, nominal, fitted].map((geometry) => pathBy(() => geometry))
    const used = samples[run].some((sample) => places.has(sample))
    const errorBy = (key: keyof typeof pooled, path: Path): PathError => {
      const misses = path.map(([x, y], i) => Math.hypot(x - reference[i][0], y - reference[i][1]))
      if (used) pooled[key].push(misses)
      return errorOf(misses)
    }
    const heldOut = others && pathBy((place) => others[place])
    return {
      name,
      kind: 'log',
      used,
      duration,
      unit: 'm',
      before: errorBy('before', before),
      after: errorBy('after', after),
      heldOut: heldOut && errorBy('heldOut', heldOut),
      paths: {
        reference: thinned(reference, DRAWN_POINTS),
        denseReference: true,
        before: thinned(before, DRAWN_POINTS),
        after: thinned(after, DRAWN_POINTS),
      },
    }
  })
  const [before, after, heldOut] = Object.values(pooled).map((misses) => errorOf(misses.flat()))
  return { runs: results, errors: places.size > 0 ? { before, after, heldOut: others && heldOut } : null }
}

function errorOf(misses: number[]): PathError {
  return { rms: rootMeanSquare(misses), max: misses.reduce((most, miss) => Math.max(most, miss), 0) }
}

/** Each streak of samples that were not trusted is one span, named after the plainest cause in it. */
export function exclusionsOf(runs: MountRun[], solution: Solution): Exclusion[] {
  const used = new Set<Sample>(solution.fit?.used ?? solution.calm)
  const outliers = new Set<Sample>(solution.calm.filter((sample) => !used.has(sample)))
  return runs.flatMap(({ name, duration }, run) => {
    const disturbanceOf = ({ from, to }: Sample): Disturbance | undefined =>
      solution.disturbances[run].find(({ start, end }) => from < end && to > start)
    const elapsed = (time: number): number => Math.max(0, Math.min(duration, time - solution.offsets[run]))
    const untrusted = (sample: Sample): boolean =>
      !sample.motion || outliers.has(sample) || !!disturbanceOf(sample)
    return streaksOf(solution.samples[run], untrusted).flatMap((streak) => {
      const reason =
        streak.map(disturbanceOf).find(Boolean)?.reason ??
        (streak.some(({ motion }) => !motion) ? UNMATCHED : streak.length >= LISTED_OUTLIERS && DISAGREES)
      const [start, end] = [streak[0].from, streak[streak.length - 1].to].map(elapsed)
      return reason ? [{ input: name, start, end, reason }] : []
    })
  })
}

function streaksOf(samples: Sample[], belongs: (sample: Sample) => boolean): Sample[][] {
  const streaks: Sample[][] = [[]]
  for (const sample of samples) {
    if (belongs(sample)) streaks[streaks.length - 1].push(sample)
    else streaks.push([])
  }
  return streaks.filter((streak) => streak.length > 0)
}
