import { join } from 'node:path'
import { expect, test } from 'vitest'
import { countCells } from '../../../main/estimation/mapping/tiled-map'
import { writeRecording } from '../../../main/io/recording/recorder'
import { simulateMessages } from '../../../main/io/simulator/simulation'
import { NOMINAL } from '../../../main/io/simulator/truth'
import { clearanceAt } from '../../../main/io/simulator/world'
import { between, compose } from '../../../main/math/se2'
import { toPose2 } from '../../../main/math/se3'
import { newProfile } from '../../../main/profile/store'
import { buildMap } from '../../../main/studio/map/build'
import { realData, scratchFolder } from '../../support/files'

const { profile } = newProfile()
const { truth, messages } = simulateMessages({ seed: 3, duration: 40 })
const drive = [...messages]
const truePoses = drive.filter(({ topic }) => topic === '/ground_truth')

async function recorded(without = []) {
  const path = join(scratchFolder(), 'drive.mcap')
  await writeRecording(
    path,
    drive.filter(({ topic }) => !without.includes(topic)),
  )
  return path
}

test("the simulator's map has its obstacles on the building's walls", async () => {
  const { map, trajectory } = await buildMap({ profile, path: await recorded(), poses: 'filter' })
  expect(trajectory).toHaveLength(400)
  const clearances = [...map.cells.keys()]
    .filter((index) => map.cells[index] === 100)
    .map((index) => {
      const [x, y] = [index % map.width, Math.floor(index / map.width)].map((cell) => (cell + 0.5) * 0.05)
      const point = compose(map.origin, { x, y, yaw: 0 })
      return clearanceAt(point.x, point.y)
    })
  expect(clearances.length).toBeGreaterThan(1000)
  expect(clearances.filter((clearance) => clearance < 0.15).length / clearances.length).toBeGreaterThan(0.9)
})

test('a recording of scans and TF alone is mapped along the odometry in its TF', async () => {
  const path = join(scratchFolder(), 'tf.mcap')
  const kept = drive.filter(
    ({ topic, received }) => /^\/(scan|tf)/.test(topic) && received < drive[0].received + 10,
  )
  await writeRecording(path, kept)
  const { trajectory } = await buildMap({ profile, path, poses: 'filter' })
  const last = trajectory.at(-1)
  const { x, y } = toPose2(
    drive.find(({ topic, stamp }) => topic === '/odom' && stamp > last.stamp - 1e-3).pose,
  )
  expect(Math.hypot(x, y)).toBeGreaterThan(1)
  expect(Math.hypot(last.x - x, last.y - y)).toBeLessThan(0.01)
  const bySlam = await buildMap({ profile, path, poses: 'slam' })
  expect(bySlam.warnings).toEqual([])
})

test.each([
  ['joints', ['/imu', '/tf', '/odom']],
  ['rescaled odometry', ['/imu', '/tf', '/joint_states']],
])('by %s, the true geometry ends far nearer the truth than the nominal one', async (_, without) => {
  const path = await recorded(without)
  const miss = async (geometry) => {
    const { trajectory } = await buildMap({ profile, path, poses: { geometry } })
    const [first, last] = [trajectory[0], trajectory.at(-1)]
    const trueAt = ({ stamp }) => toPose2(truePoses.find((pose) => pose.stamp > stamp - 1e-3).pose)
    const error = between(between(trueAt(first), trueAt(last)), between(first, last))
    return Math.hypot(error.x, error.y)
  }
  expect(await miss(truth)).toBeLessThan((await miss(NOMINAL)) / 4)
})

test.for([
  ['tb3_real_a', 470],
  ['fuse_turtlebot3', 457],
])('%s maps with every scan', async ([name, scans], context) => {
  const path = realData(context, `recordings/${name}`)
  const { map, trajectory } = await buildMap({ profile, path, poses: 'filter' })
  expect(trajectory).toHaveLength(scans)
  expect(countCells(map.cells).occupied).toBeGreaterThan(500)
})
