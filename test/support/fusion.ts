import { readFileSync } from 'node:fs'
import { createTransformTree } from '../../main/estimation/frames/tree'
import { filterSchema, type ResolvedFilter } from '../../main/estimation/fusion/config'
import { createFusion, type FusionOutput } from '../../main/estimation/fusion/fusion'
import { openRecording } from '../../main/io/recording/open'
import type { Message } from '../../main/messages'

export const FRAMES = { map: 'map', odom: 'odom', base: 'base_link' }

export const filterOf = (settings: object) =>
  filterSchema.parse({ odom_sources: [], map_sources: [], ...settings }) as ResolvedFilter

export function fuseAll(messages: Iterable<Message>, filter: ResolvedFilter, frames = FRAMES) {
  const [ticks, notices, tree] = [[] as FusionOutput[], [] as string[], createTransformTree()]
  const fusion = createFusion(filter, frames, tree, {
    onTick: (output) => ticks.push(output),
    onNotice: ({ message }) => notices.push(message),
  })
  for (const message of messages) {
    if (message.type === 'transforms') for (const one of message.transforms) tree.add(one, message.static)
    fusion.push(message)
  }
  fusion.finish()
  return { ticks, last: ticks[ticks.length - 1], notices, stats: fusion.stats() }
}

export async function messagesOf(path: string) {
  const recording = await openRecording(path)
  const messages: Message[] = []
  for await (const batch of recording.read())
    for (const item of batch) if (item.type !== 'notice') messages.push(item)
  await recording.close()
  return messages
}

/** The settings of robot_localization's own test on the Husky recording. */
export const HUSKY = filterOf({
  two_d_mode: false,
  sensor_timeout: 0.1,
  odom_sources: [
    { type: 'odom', topic: '/husky_velocity_controller/odom', fuse: ['vx', 'vy', 'vz'] },
    { type: 'imu', topic: '/imu/data', fuse: ['roll', 'pitch', 'yaw', 'vroll', 'vpitch', 'ax', 'ay', 'az'] },
  ],
  static_transforms: [
    { parent: 'base_link', child: 'imu_link', xyz: [0, -0.3, 0.52], rpy: [1.570796327, 0, -1.570796327] },
  ],
})

/** RMS distance from the poses of a TUM file, with no alignment. */
export function distanceFromTum(ticks: FusionOutput[], path: string) {
  const rows = readFileSync(path, 'utf8').trim().split('\n')
  let [k, total] = [1, 0]
  for (const row of rows) {
    const [stamp, ...position] = row.split(' ').map(Number)
    while (k < ticks.length - 1 && ticks[k].stamp < stamp) k++
    const [a, b] = [ticks[k - 1], ticks[k]]
    const share = (stamp - a.stamp) / (b.stamp - a.stamp)
    a.local.pose.position.forEach((from, i) => {
      total += (from + share * (b.local.pose.position[i] - from) - position[i]) ** 2
    })
  }
  return Math.sqrt(total / rows.length)
}
