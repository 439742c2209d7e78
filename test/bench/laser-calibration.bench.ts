import { calibrateWithMount } from '../../main/calibration/wheels/laser/calibrate'
import { createLaserCalibration } from '../../main/calibration/wheels/laser/incremental'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { BASE_FROM_LASER } from '../../main/io/simulator/truth'
import { newProfile } from '../../main/profile/store'
import { laserSettings } from '../../main/studio/wheels/load-laser'
import { DRIVES, MOUNT, mountInput, ROBOT } from '../support/mount-runs'
import { KEYS } from '../support/wheelRuns'
import { cpuSeconds, printTable } from './table'

const SECONDS = 120
const TRIALS = 200

printTable(
  `Worst error of radii and baseline after ${SECONDS} s on the simulator`,
  [1, 2, 3, 4, 5, 6].map((seed) => {
    const { truth, messages } = simulateMessages({ seed, duration: SECONDS, tags: false })
    const drive = [...messages]
    const calibration = createLaserCalibration(laserSettings(newProfile().profile, ''))
    const matching = cpuSeconds(() => drive.forEach(calibration.push), 1)
    const fitting = cpuSeconds(calibration.result, 1)
    const { mount, timeOffset, ...result } = calibration.result()
    const worst = 100 * Math.max(...KEYS.map((key) => Math.abs(result[key]!.value / truth[key] - 1)))
    const miss = 1000 * Math.hypot(mount!.x!.value - BASE_FROM_LASER.x, mount!.y!.value - BASE_FROM_LASER.y)
    return {
      measure: `Seed ${seed}: mount ${miss.toFixed(1)} mm, offset ${(1000 * timeOffset!.value).toFixed(1)} ms, CPU ${matching.toFixed(1)} + ${fitting.toFixed(2)} s`,
      value: `${worst.toFixed(3)}%`,
      target: '≤ 0.2%',
      met: worst <= 0.2,
    }
  }),
)

const results = Array.from({ length: TRIALS }, (_, seed) => {
  const { result } = calibrateWithMount(mountInput(DRIVES.mixed, { seed, outliers: 0.1 }))
  return { ...result, ...result.mount! }
})
printTable(
  `Intervals that hold the truth in ${TRIALS} simulated tables with 10% outliers`,
  Object.entries({ ...ROBOT, ...MOUNT }).map(([key, truth]) => {
    const holding = results.filter((result) => {
      const estimate = result[key as keyof typeof ROBOT | keyof typeof MOUNT]
      return estimate && estimate.low <= truth && truth <= estimate.high
    })
    return { measure: key, value: `${((100 * holding.length) / TRIALS).toFixed(1)}%` }
  }),
)
