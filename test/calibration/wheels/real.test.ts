import { describe, expect, it, type TestContext } from 'vitest'
import { calibrateWheels } from '../../../main/calibration/wheels/calibrate'
import type { LoggedRun } from '../../../main/calibration/wheels/types'
import { realData } from '../../support/files'
import {
  endsOnly,
  fitted,
  KEYS,
  optiodomError,
  optiodomInput,
  optiodomRuns,
  sessionOf,
} from '../../support/wheelRuns'

const load = (context: TestContext, folder = '') =>
  optiodomRuns(realData(context, `wheels/optiodom/${folder}`))
const calibrate = (runs: LoggedRun[]) => calibrateWheels(optiodomInput(runs))

describe('the OptiOdom runs', { timeout: 60_000 }, () => {
  it('reach the published accuracy with nothing left out', (context) => {
    const runs = load(context)
    const result = calibrate(runs)
    const { rms, max } = optiodomError(runs, fitted(result))
    expect(rms).toBeLessThanOrEqual(0.021)
    expect(max).toBeLessThanOrEqual(0.075)
    expect(result.errors?.after.rms).toBeCloseTo(rms, 4)
    expect(result.errors?.before.rms).toBeCloseTo(0.055, 3)
    expect(result.excluded).toEqual([])
    expect(result.faults).toEqual([])
    expect(result.umbmark.map(({ side, runs }) => [side, runs.length])).toEqual([
      [0.75, 6],
      [1.7, 6],
    ])
  })

  it('need only their final poses, and no good nominal values', (context) => {
    const runs = load(context)
    const nominal = { leftRadius: 0.1, rightRadius: 0.1, baseline: 0.9 }
    const result = calibrateWheels({ ...optiodomInput(runs.map(endsOnly)), nominal, nominalKnown: false })
    expect(optiodomError(runs, fitted(result)).rms).toBeLessThanOrEqual(0.023)
    expect(result.excluded).toEqual([])
  })

  it('give the published UMBmark values', (context) => {
    const [{ geometry }] = calibrate(load(context, 'square/231220200040')).umbmark
    const published = { leftRadius: 0.0420115, rightRadius: 0.0419885, baseline: 0.201698 }
    for (const key of KEYS) expect(Math.abs(geometry[key] - published[key])).toBeLessThan(1e-6)
  })

  it("give each session intervals that meet every other session's", (context) => {
    const runs = load(context)
    const results = [...new Set(runs.map(sessionOf))].map((name) =>
      calibrate(runs.filter((run) => sessionOf(run) === name)),
    )
    for (const key of KEYS) {
      const lows = results.map((result) => result[key]!.low)
      expect(Math.max(...lows)).toBeLessThan(Math.min(...results.map((result) => result[key]!.high)))
    }
  })

  it('give no baseline from wobbly lines, and nothing from spins', (context) => {
    const runs = load(context, 'ivanjko')
    expect(calibrate(runs.slice(0, 3))).toMatchObject({
      baseline: null,
      missing: [{ drive: 'spin' }],
      faults: [],
    })
    expect(calibrate(runs.slice(3))).toMatchObject({
      leftRadius: null,
      baseline: null,
      missing: [{ drive: 'line' }],
      faults: [],
    })
  })
})
