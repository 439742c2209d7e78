import { readFileSync } from 'node:fs'
import { parse } from 'yaml'
import { tagsSchema } from '../../main/estimation/tags/config'
import { createTagListener } from '../../main/estimation/tags/listener'
import { placementOf } from '../../main/estimation/tags/mounts'
import { poseAt } from '../../main/estimation/tags/resample'
import { solveTags } from '../../main/estimation/tags/solve'
import type { Observation, TagSolution } from '../../main/estimation/tags/types'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { SIMULATED_TAGS } from '../../main/io/simulator/tags'
import { between, compose, fromRollPitchYaw, type Pose3 } from '../../main/math/se3'
import { rootMeanSquare } from '../../main/math/statistics'

const DEGREE = Math.PI / 180
export const at = (x: number, y: number, z: number, roll = 0, yaw = 0): Pose3 => ({
  position: [x, y, z],
  orientation: fromRollPitchYaw(roll, 0, yaw),
})

export const BASE_FROM_TAG = compose(at(0, 0, 0.055, 178 * DEGREE), at(0, 0, 0, 0, 90 * DEGREE))
export const BASE_FROM_CAMERA = at(0.075, 0, 0.025, -100 * DEGREE, -90 * DEGREE)
export const TOWER = at(0.2, -0.1, 1.5, 3, 0.4)
export const FLOOR = { 1: at(0.5, 0.5, 0, Math.PI, 1), 2: at(-0.4, 0.3, 0, Math.PI, -2) }

/** A figure of eight, which turns both ways. */
export const drive = (t: number) =>
  at(Math.sin(t / 2), Math.sin(t) / 2, 0.08, 0, Math.atan2(Math.cos(t), Math.cos(t / 2)))

export const times = (from: number, to: number, rate = 20) =>
  Array.from({ length: Math.round((to - from) * rate) + 1 }, (_, i) => from + i / rate)

export const sight = (
  observer: string,
  tag: number,
  stamp: number,
  camera: Pose3,
  mapFromTag: Pose3,
): Observation => ({
  type: 'sighting',
  stamp,
  observer,
  tag,
  cameraFromTag: between(camera, mapFromTag),
})
export const towerSees = (tag: number, place: (t: number) => Pose3, stamps = times(0, 10)) =>
  stamps.map((t) => sight('watchtower01', tag, t, TOWER, place(t)))
export const carried = (path: typeof drive) => (t: number) => compose(path(t), BASE_FROM_TAG)
export const odometry = (observer: string, path = drive, stamps = times(0, 10)): Observation[] =>
  stamps.slice(1).map((stamp, i) => ({
    type: 'increment',
    stamp,
    since: stamps[i],
    observer,
    motion: between(path(stamps[i]), path(stamp)),
  }))

/** Tag 1 is surveyed, tag 2 is not, and tag 7 is on `duck`. */
export const labConfig = (changes: object = {}) =>
  tagsSchema.parse({
    list: [
      { id: 1, kind: 'floor', pose: placementOf(FLOOR[1]) },
      { id: 2, kind: 'floor' },
      { id: 7, kind: 'robot', name: 'duck' },
    ],
    ...changes,
  })

type Track = Pick<TagSolution['robots'][number], 'stamps' | 'poses'>

export const apart = (a: Pose3, b: Pose3) => Math.hypot(...between(a, b).position)
export const worstError = ({ stamps, poses }: Track, path = drive) =>
  Math.max(...poses.map((pose, i) => apart(pose, path(stamps[i]))))

/** Solves a drive of the simulator, and gives the RMS distance to its truth, seen from above. */
export function solveSimulated(seed: number, duration: number, falseFraction: number) {
  const messages = [...simulateMessages({ seed, duration, scans: false, tags: { falseFraction } }).messages]
  const truth = messages.flatMap((m) => (m.type === 'pose' && m.topic === '/ground_truth' ? [m] : []))
  const solution = solveTags(messages.flatMap(createTagListener(SIMULATED_TAGS)), SIMULATED_TAGS)
  const { stamps, poses } = solution.robots[0]
  const errors = poses.flatMap(({ position: [x, y] }, i) => {
    const real = poseAt(truth, stamps[i], 1)?.position
    return real ? [Math.hypot(x - real[0], y - real[1])] : []
  })
  return { solution, count: errors.length, error: rootMeanSquare(errors) }
}

/** Distances, seen from above, to a trajectory file of Duckietown's optimiser, at its times. */
export function distancesToPublished({ stamps, poses }: Track, path: string) {
  const { begin_time_stamp: begin, trajectory_data: rows } = parse(readFileSync(path, 'utf8'))
  const track = stamps.map((stamp, i) => ({ stamp, pose: poses[i] }))
  return Object.entries<string[]>(rows).flatMap(([time, [x, y]]) => {
    const ours = poseAt(track, begin + Number(time), 0.2)?.position
    return ours ? [Math.hypot(ours[0] - Number(x), ours[1] - Number(y))] : []
  })
}
