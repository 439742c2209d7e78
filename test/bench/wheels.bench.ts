import { existsSync } from 'node:fs'
import { calibrateWheels } from '../../main/calibration/wheels/calibrate'
import type { LoggedRun } from '../../main/calibration/wheels/types'
import { seededRandom } from '../../main/math/random'
import { quantile } from '../../main/math/statistics'
import {
  coverage,
  denseRuns,
  endsOnly,
  exampleInput,
  fitted,
  KEYS,
  optiodomError,
  optiodomInput,
  optiodomRuns,
  PUBLISHED,
  sessionOf,
  TRIALS,
} from '../support/wheelRuns'
import { cpuSeconds, printTable, type Row } from './table'

const DATA = '../shared/data/wheels/optiodom'
const calibrate = (runs: LoggedRun[]) => calibrateWheels(optiodomInput(runs))
const atMost = (measure: string, value: number, limit: number, digits: number): Row => ({
  measure,
  value: value.toFixed(digits),
  target: `≤ ${limit}`,
  met: value <= limit,
})

function realRuns(runs: LoggedRun[]) {
  const start = performance.now()
  calibrate(runs)
  const first = (performance.now() - start) / 1000
  const once = cpuSeconds(() => calibrate(runs))
  const tenfold = cpuSeconds(() => calibrate(Array(10).fill(runs).flat()))
  const result = calibrate(runs)
  const error = optiodomError(runs, fitted(result))
  printTable(`Wheel calibration on ${runs.length} real runs`, [
    atMost('Elapsed seconds, first call', first, 1, 2),
    atMost('CPU seconds, later calls', once, 1, 2),
    atMost('Ten times the data, times as long', tenfold / once, 12, 1),
    atMost('RMS error, m', error.rms, 0.021, 5),
    atMost('Largest error, m', error.max, 0.075, 4),
    atMost(
      'RMS error from final poses alone, m',
      optiodomError(runs, fitted(calibrate(runs.map(endsOnly)))).rms,
      0.023,
      5,
    ),
    { measure: 'RMS error, each run left out, m', value: result.errors!.heldOut!.rms.toFixed(5) },
  ])

  const sessions = [...new Set(runs.map(sessionOf))].map((name) => ({
    name,
    own: runs.filter((run) => sessionOf(run) === name),
  }))
  printTable(
    'RMS error on a session left out, m (the published fit had far more runs)',
    sessions.map(({ name, own }) => ({
      measure: name,
      value: optiodomError(own, fitted(calibrate(runs.filter((run) => !own.includes(run))))).rms.toFixed(4),
      target: `published ${optiodomError(own, PUBLISHED).rms.toFixed(4)}`,
    })),
  )
  printTable(
    'Left radius, right radius and baseline by session, mm',
    [...sessions, { name: 'all', own: runs }].map(({ name, own }) => {
      const alone = calibrate(own)
      const cells = KEYS.map((key) => alone[key]!).map(
        ({ value, low, high }) => `${(1000 * value).toFixed(2)} ± ${(500 * (high - low)).toFixed(2)}`,
      )
      return { measure: name, value: cells.join('  ') }
    }),
  )
}

function randomChoices(runs: LoggedRun[]) {
  const random = seededRandom(1)
  const excess = Array.from({ length: 100 }, () => {
    const others = [...runs]
    const count = Math.floor(random.uniform(10, 21))
    const chosen = Array.from({ length: count }, () =>
      others.splice(Math.floor(random.uniform(0, others.length)), 1),
    ).flat()
    return optiodomError(others, fitted(calibrate(chosen))).rms / optiodomError(others, PUBLISHED).rms - 1
  })
  printTable(
    '100 random choices of 10 to 20 runs: RMS error on the others, % above the published fit',
    Object.entries({ Best: 0, Median: 0.5, '90th percentile': 0.9, Worst: 1 }).map(([measure, share]) => ({
      measure,
      value: (100 * quantile(excess, share)).toFixed(1),
    })),
  )
}

if (existsSync(DATA)) {
  const runs = optiodomRuns(DATA)
  realRuns(runs)
  randomChoices(runs)
} else console.log(`Real runs skipped: needs ${DATA}`)

const random = seededRandom(1)
const hours = denseRuns([
  Array.from({ length: 3000 }, () => ({ distance: random.uniform(0, 2), turn: random.normal(1) })),
])
printTable('Simulated drives', [
  {
    measure: `CPU seconds for one log of ${(hours[0].t.at(-1)! / 3600).toFixed(1)} hours`,
    value: cpuSeconds(() => calibrateWheels(exampleInput(hours)), 1).toFixed(1),
  },
  ...Object.entries(TRIALS).map(([name, trial]) => {
    const { shares } = coverage(trial)
    return {
      measure: `Intervals that hold the truth, %: ${name}`,
      value: shares.map((share) => (100 * share).toFixed(1)).join(' '),
      target: '90–99',
      met: shares.every((share) => share >= 0.9 && share <= 0.99),
    }
  }),
])
