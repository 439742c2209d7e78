import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import type { SlamScan } from '../../main/estimation/laser/slam'
import type { Pose2 } from '../../main/math/se2'
import { newProfile } from '../../main/profile/store'
import { buildMap } from '../../main/studio/map/build'
import { alignedError } from '../support/laser'
import { readLog, ringDrive, runSlam, simulatedDrive, withBias } from '../support/slam'
import { hasIcpSlam, runIcpSlam } from './mrpt-peer'
import { cpuSeconds, printTable, type Row } from './table'

const RAW = '../shared/data/laser/intel-raw.log.gz'
const CORRECTED = '../shared/data/laser/intel-corrected.log.gz'

const accuracy = (measure: string, error: number): Row => ({
  measure: `${measure}: m RMS`,
  value: error.toFixed(3),
  target: '< 0.25',
  met: error < 0.25,
})

function peer(truth: Pose2[]): Row {
  if (!hasIcpSlam()) return { measure: 'icp-slam', value: "skipped: needs Debian's mrpt-apps" }
  // The most accurate of the three settings that were tried.
  const { poses, seconds } = runIcpSlam(RAW, 0.75, 2)
  return {
    measure: 'icp-slam: CPU s, m RMS',
    value: `${seconds.toFixed(1)}, ${alignedError(poses, truth).toFixed(3)}`,
  }
}

async function intel(): Promise<Row[]> {
  if (!existsSync(RAW)) return [{ measure: 'Intel log', value: `skipped: needs ${RAW}` }]
  const start = process.cpuUsage()
  const { trajectory } = await buildMap({ profile: newProfile().profile, path: RAW, poses: 'slam' })
  const { user, system } = process.cpuUsage(start)
  const seconds = (user + system) / 1e6
  const raw = await readLog(RAW)
  const truth = (await readLog(CORRECTED)).map(({ odomFromBase }) => odomFromBase)
  const variant = (name: string, scans: SlamScan[], poses = truth) =>
    accuracy(name, alignedError(runSlam(scans).slam.trajectory(), poses))
  const even = (_, i) => i % 2 === 0
  return [
    {
      measure: 'Cold, with reading and drawing: CPU s',
      value: seconds.toFixed(1),
      target: '< 20',
      met: seconds < 20,
    },
    accuracy('As recorded', alignedError(trajectory, truth)),
    peer(truth),
    {
      measure: 'Odometry alone: m RMS',
      value: alignedError(
        raw.map((scan) => scan.odomFromBase),
        truth,
      ).toFixed(3),
    },
    variant('Biased odometry', withBias(raw, { length: 1.08, turn: 1.1, veer: 0.1 })),
    variant('Reversed', [...raw].reverse(), [...truth].reverse()),
    variant('Every second beam', await readLog(RAW, 2)),
    variant('Every second scan', raw.filter(even), truth.filter(even)),
  ]
}

function synthetic(name: string, { scans, truth }: { scans: SlamScan[]; truth: Pose2[] }): Row {
  let path: Pose2[] = []
  const seconds = cpuSeconds(() => (path = runSlam(scans).slam.trajectory()), 1)
  const value = `${alignedError(path, truth).toFixed(3)}, ${((1000 * seconds) / scans.length).toFixed(1)}`
  return { measure: `${name}: m RMS, ms a scan`, value }
}

/** Logs with corrected poses, which are the reference. Their odometry is made from those, with bias and noise. */
async function buildings(folder = process.env.WHEELWRIGHT_CARMEN_LOGS): Promise<Row[]> {
  if (!folder) return [{ measure: 'Other buildings', value: 'skipped: needs WHEELWRIGHT_CARMEN_LOGS' }]
  const rows: Row[] = []
  for (const name of readdirSync(folder).filter((file) => file.endsWith('-corrected.log.gz'))) {
    const logged = await readLog(join(folder, name))
    const truth = logged.map(({ odomFromBase }) => odomFromBase)
    const scans = withBias(logged, { length: 1.02, turn: 1.04, veer: 0.02, sigma: 0.03 })
    rows.push(synthetic(name, { scans, truth }))
  }
  return rows
}

async function main() {
  printTable('SLAM on the Intel log', await intel())
  printTable('SLAM in other buildings', await buildings())
  printTable('SLAM against a known truth', [
    synthetic('Simulator, 240 s', simulatedDrive(240)),
    synthetic('Loop of 180 m', ringDrive({})),
    synthetic('Loop of 180 m, alcoves all alike', ringDrive({ regular: true, spacing: 3 })),
    synthetic('Loop of 460 m', ringDrive({ width: 150, depth: 80, reach: 80 })),
    synthetic(
      'Loop of 640 m, nearly bare',
      ringDrive({ width: 200, depth: 120, spacing: 15, sigma: 0.03, reach: 50 }),
    ),
  ])
}
void main()
