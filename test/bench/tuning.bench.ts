import { existsSync } from 'node:fs'
import { tuneFilter } from '../../main/calibration/noise/tune'
import { newProfile } from '../../main/profile/store'
import { loadFilterData } from '../../main/studio/filter/load'
import { HUSKY } from '../support/fusion'
import {
  dataOf,
  type Drive,
  driftOn,
  MAP_POSE,
  MOTIONS,
  plainDrive,
  sigmaRatios,
  simulatedDrive,
} from '../support/noisy-drives'
import { cpuSeconds, printTable, type Row } from './table'

const BAG = '../shared/data/ekf/husky.bag'

function recovery(name: string, driveOf: (seed: number) => Drive, seed: number, settings = {}): Row[] {
  const drive = driveOf(seed)
  const data = dataOf(drive, settings)
  const { filter } = tuneFilter(data)
  const ratios = sigmaRatios(filter, drive)
  const others = [10, 20, 30].map((offset) => driveOf(seed + offset))
  const [before, after] = [data.filter, filter].map((one) => driftOn(others, one))
  return [
    {
      measure: `${name}: sigmas over the truth`,
      value: ratios.map((ratio) => ratio.toFixed(2)).join(' '),
      target: '0.8–1.2',
      met: ratios.every((ratio) => Math.abs(ratio - 1) <= 0.2),
    },
    {
      measure: `${name}: RMS error on three other drives, m`,
      value: after.toFixed(2),
      target: `≤ half of ${before.toFixed(2)}`,
      met: after <= before / 2,
    },
  ]
}

async function husky() {
  if (!existsSync(BAG)) return console.log(`The Husky recording is skipped: needs ${BAG}`)
  const data = await loadFilterData({ ...newProfile().profile, filter: HUSKY }, BAG, null)
  const seconds = cpuSeconds(() => tuneFilter(data), 1)
  printTable('The Husky recording', [
    { measure: 'CPU seconds to tune', value: seconds.toFixed(1), target: '< 15', met: seconds < 15 },
  ])
}

printTable('Drives with zero covariances', [
  ...recovery('Simulator, seed 1', simulatedDrive, 1, { map_sources: MAP_POSE }),
  ...recovery('Simulator, seed 2, holonomic', simulatedDrive, 2, {
    map_sources: MAP_POSE,
    model: 'holonomic',
  }),
  ...recovery('Simulator, seed 3', simulatedDrive, 3),
  ...(['waves', 'steps', 'stops'] as const).flatMap((name) =>
    recovery(`White noise on ${name}`, (seed) => plainDrive({ seed, motion: MOTIONS[name] }), 1),
  ),
])
void husky()
