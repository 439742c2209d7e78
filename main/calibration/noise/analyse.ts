import type { PreparedRun } from '../../estimation/fusion/batch'
import type { ResolvedFilter } from '../../estimation/fusion/config'
import { errorEllipse } from '../../math/plane'
import { between, compose, IDENTITY, type Pose2 } from '../../math/se2'
import { rootMeanSquare } from '../../math/statistics'
import { dataFor } from './bias'
import { type Channel, channelsOf, onePerSigma } from './channels'
import { consistencyOf, pooled } from './consistency'
import { biasAtRest, findMotion, isConstant, isMoving, type Motion } from './motion'
import { odomFromReference, pairUp } from './reference'
import { type FilterData, type Innovations, innovationsOf, noInnovations, trackOf } from './run'
import type { AxisTrace, FilterAnalysis, Path, SourceAnalysis } from './types'
import { sourceVerdict } from './verdict'

const PATH_POINTS = 1500
const TRACE_POINTS = 1200
const ELLIPSES = 24

/** Evenly spaced, with the last. */
function thinned<T>(items: T[], most: number): T[] {
  const stride = Math.ceil(items.length / most)
  return items.filter((_, i) => (items.length - 1 - i) % stride === 0 || i === 0)
}

function pathOf(poses: Pose2[], origin: Pose2): Path {
  return thinned(poses, PATH_POINTS).map((pose) => {
    const { x, y } = between(origin, pose)
    return [x, y]
  })
}

function ellipseOf(
  pose: Pose2 & { covariance: number[] },
  origin: Pose2,
): FilterAnalysis['ellipses'][number] {
  const [xx, xy, yy] = pose.covariance
  const { x, y } = between(origin, pose)
  return { x, y, ...errorEllipse(xx, xy, yy, -origin.yaw) }
}

/** Rejected readings are thinned apart from the rest, so that a rare one still shows. */
function traceOf(
  channel: Channel,
  { t, innovation, expectedSigma, rejected }: Innovations,
  start: number,
): AxisTrace {
  const ofKind = (kind: boolean): number[] => [...t.keys()].filter((i) => rejected[i] === kind)
  const rows = [...thinned(ofKind(false), TRACE_POINTS), ...thinned(ofKind(true), TRACE_POINTS / 4)].sort(
    (a, b) => t[a] - t[b],
  )
  return {
    axis: channel.sensorAxis,
    t: rows.map((i) => t[i] - start),
    innovation: rows.map((i) => innovation[i]),
    expectedSigma: rows.map((i) => expectedSigma[i]),
    rejected: rows.map((i) => rejected[i]),
    sigma: channel.sigma,
  }
}

function analyseSource(
  { list, index, topic, measurements }: PreparedRun['sources'][number],
  all: Channel[],
  innovations: Map<number, Innovations>,
  motion: Motion,
  start: number,
): SourceAnalysis {
  const channels = onePerSigma(all.filter((channel) => channel.list === list && channel.index === index))
  const of = ({ key }: Channel): Innovations => innovations.get(key) ?? noInnovations()
  const counts = (time: number): boolean => !motion.moving.size || isMoving(motion, time)
  const axes = channels
    .filter((channel) => !isConstant(channel))
    .map((channel) => ({ ...consistencyOf(of(channel), counts), axis: channel.sensorAxis }))
  // A message counts as rejected if any part of it is.
  const rejected = new Set(channels.map(of).flatMap((one) => one.t.filter((_, i) => one.rejected[i]))).size
  const used = channels.length ? new Set(measurements.map(({ serial }) => serial)).size - rejected : 0
  const turning = channels.find(({ axis }) => axis === 'vyaw')
  const { meanNis, nisSpread, correlation } = pooled(axes)
  const verdict = sourceVerdict({
    used,
    rejected,
    axes,
    constant: channels.filter(isConstant).map(({ sensorAxis }) => sensorAxis),
    bias: turning ? biasAtRest(turning, motion) : null,
  })
  const traces = channels.map((channel) => traceOf(channel, of(channel), start))
  return { topic, list, index, used, rejected, meanNis, nisSpread, correlation, verdict, traces }
}

/** `filter` may differ from the data's own in its noise, gates and bias removal. */
export function analyseFilter(data: FilterData, filter: ResolvedFilter): FilterAnalysis {
  const { prepared, reference, warnings } = dataFor(data, filter)
  const hasMap = filter.map_sources.length > 0
  const local = trackOf(prepared, filter, 'local')
  const global = hasMap ? trackOf(prepared, filter, 'global') : []
  const innovations = new Map([
    ...innovationsOf(prepared, filter, 'local'),
    ...(hasMap ? innovationsOf(prepared, filter, 'global') : []),
  ])
  const channels = channelsOf(prepared, filter)
  const motion = findMotion(channels)

  const origin = local[0] ?? IDENTITY
  // The global path is laid on the local one where it begins.
  const [shared] = pairUp(local, global)
  const globalPoses = global.map((pose) => compose(shared ? odomFromReference(shared) : IDENTITY, pose))
  const pairs = pairUp(local, reference ?? [])
  const placed = pairs.map((pair) => compose(odomFromReference(pairs[0]), pair.reference))
  const errors = placed.map(({ x, y }, i) => Math.hypot(x - pairs[i].estimate.x, y - pairs[i].estimate.y))
  const apart =
    reference && !pairs.length
      ? ['The reference does not overlap the sources in time. Check that both are stamped by one clock.']
      : []
  return {
    local: pathOf(local, origin),
    global: global.length ? pathOf(globalPoses, shared ? origin : global[0]) : null,
    reference: placed.length ? pathOf(placed, origin) : null,
    ellipses: thinned(local, ELLIPSES).map((pose) => ellipseOf(pose, origin)),
    error: errors.length ? { rms: rootMeanSquare(errors), final: errors[errors.length - 1] } : null,
    sources: prepared.sources.map((source) =>
      analyseSource(source, channels, innovations, motion, prepared.start),
    ),
    warnings: [...new Set([...warnings, ...prepared.warnings, ...apart])],
  }
}
