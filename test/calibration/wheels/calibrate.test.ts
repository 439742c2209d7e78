import { describe, expect, it, vi } from 'vitest'
import { calibrateWheels } from '../../../main/calibration/wheels/calibrate'
import { circleDrive, lineDrive, spinDrive } from '../../../main/calibration/wheels/drives'
import { EXAMPLE_ROBOT, EXAMPLE_RUN_NAMES, exampleRun } from '../../../main/calibration/wheels/example'
import { simulateRun } from '../../../main/calibration/wheels/simulate'
import type { LoggedRun, TapeRun, WheelCalibration, WheelRun } from '../../../main/calibration/wheels/types'
import { UserError } from '../../../main/errors'
import { seededRandom } from '../../../main/math/random'
import { compose, wrapAngle } from '../../../main/math/se2'
import { sum } from '../../../main/math/statistics'
import {
  denseRuns,
  endsOnly,
  exampleInput,
  fitted,
  KEYS,
  LINE,
  SPIN,
  SQUARES,
  tapeRuns,
} from '../../support/wheelRuns'

vi.setConfig({ testTimeout: 30_000 })

const calibrate = (runs: WheelRun[]) => calibrateWheels(exampleInput(runs))
const example = () => EXAMPLE_RUN_NAMES.map(exampleRun)
const scaled = (column: Float64Array, factor: number) => column.map((value) => value * factor)

function expectTruth(result: WheelCalibration, share = 0.003) {
  for (const key of KEYS)
    expect(Math.abs(fitted(result)[key] / EXAMPLE_ROBOT.truth[key] - 1)).toBeLessThan(share)
}

describe('evidence', () => {
  it('brings the example to a good result', () => {
    const result = calibrate(example())
    expectTruth(result)
    expect(result).toMatchObject({ excluded: [], faults: [], missing: [], verdict: { level: 'good' } })
    expect(result.errors!.heldOut!.rms).toBeLessThan(result.errors!.before.rms / 5)
    expect(() => exampleRun('none')).toThrow(UserError)
  })

  it('is fitted exactly where there is no noise but whole counts', () => {
    expectTruth(calibrate(denseRuns([LINE, SPIN, ...SQUARES], seededRandom(1), 0)), 3e-4)
    expectTruth(calibrate(tapeRuns(seededRandom(1), 0)), 1e-5)
  })

  it.each<[string, (run: LoggedRun) => LoggedRun]>([
    ['final poses', endsOnly],
    ['no heading', (run) => ({ ...run, yaw: scaled(run.yaw, NaN) })],
    [
      'a slow reference that repeats itself',
      (run) => {
        const held = (column: Float64Array) => column.map((_, i) => column[i - (i % 20)])
        return { ...run, x: held(run.x), y: held(run.y), yaw: held(run.yaw) }
      },
    ],
    [
      'epoch stamps, far from the origin',
      (run) => {
        const poses = Array.from(run.t, (_, i) =>
          compose({ x: 5e5, y: 4e6, yaw: 2.5 }, { x: run.x[i], y: run.y[i], yaw: run.yaw[i] }),
        )
        const column = (key: 'x' | 'y' | 'yaw') => Float64Array.from(poses, (pose) => pose[key])
        return {
          ...run,
          t: run.t.map((t) => t + 1.7e9),
          x: column('x'),
          y: column('y'),
          yaw: column('yaw').map(wrapAngle),
        }
      },
    ],
  ])('may have %s', (_, change) => {
    const result = calibrate(example().map(change))
    expectTruth(result)
    expect(result).toMatchObject({ excluded: [], faults: [] })
  })

  it('may be one long drive', () => {
    const random = seededRandom(3)
    const plan = Array.from({ length: 300 }, () => ({
      distance: random.uniform(0, 2),
      turn: random.normal(1),
    }))
    const result = calibrate(denseRuns([plan]))
    expectTruth(result, 0.001)
    expect(result.excluded).toEqual([])
  })

  it('may mix logs with tape runs that give count totals', () => {
    const [line, square] = denseRuns([LINE, SQUARES[0]], seededRandom(2), 0.3)
    const travel = { steps: [[sum(square.left), sum(square.right)]] } as TapeRun['travel']
    const [forward, sideways] = [square.x.at(-1)!, square.y.at(-1)!]
    expectTruth(
      calibrate([
        line,
        { kind: 'square', name: 'square', direction: 'clockwise', side: 1.5, forward, sideways, travel },
      ]),
    )
  })

  it('gives the same fit whatever the nominal values', () => {
    const nominal = { leftRadius: 0.3, rightRadius: 0.3, baseline: 0.1 }
    const result = calibrateWheels({ ...exampleInput(example()), nominal, nominalKnown: false })
    const expected = fitted(calibrate(example()))
    for (const key of KEYS) expect(fitted(result)[key] / expected[key]).toBeCloseTo(1, 4)
  })

  it('gives held-out errors that match a fit without the run', () => {
    const [first, ...rest] = example()
    const without = calibrateWheels({ ...exampleInput([first]), nominal: fitted(calibrate(rest)) })
    expect(calibrate([first, ...rest]).runs[0].heldOut!.rms).toBeCloseTo(without.runs[0].before.rms, 3)
  })

  it('gives UMBmark figures that point at the truth', () => {
    // The method is of first order, so the errors here are small.
    const { nominal } = EXAMPLE_ROBOT
    const truth = { leftRadius: 0.04998, rightRadius: 0.05002, baseline: 0.3006 }
    const exact = { slipSigma: 0, positionSigma: 0, yawSigma: 0 }
    const runs = (['clockwise', 'counterclockwise'] as const).map((direction, i): TapeRun => {
      const { x, y } = simulateRun('', SQUARES[i], { ...EXAMPLE_ROBOT, truth }, exact, seededRandom(1))
      const travel = { drivenWith: nominal }
      return {
        kind: 'square',
        name: direction,
        direction,
        side: 1.5,
        forward: x.at(-1)!,
        sideways: y.at(-1)!,
        travel,
      }
    })
    const [{ geometry }] = calibrate(runs).umbmark
    expect(geometry.rightRadius / geometry.leftRadius).toBeCloseTo(0.05002 / 0.04998, 3)
    expect(geometry.rightRadius).toBeGreaterThan(geometry.leftRadius)
    expect(geometry.baseline).toBeCloseTo(truth.baseline, 4)
  })

  it('is refused where there is none', () => {
    const [run] = example()
    expect(() => calibrate([])).toThrow(/no run/)
    expect(() => calibrate([{ ...run, left: scaled(run.left, 0), right: scaled(run.right, 0) }])).toThrow(
      /never change/,
    )
    expect(() => calibrate([{ ...run, x: scaled(run.x, NaN), yaw: scaled(run.x, NaN) }])).toThrow(/reference/)
    expect(() =>
      calibrate([{ ...run, x: scaled(run.x, 0), y: scaled(run.x, 0), yaw: scaled(run.x, 0) }]),
    ).toThrow(UserError)
  })
})

describe('drives that leave a parameter open', () => {
  it.each<[string, () => WheelRun[], boolean, string]>([
    ['lines', () => denseRuns([LINE, lineDrive(-4)]), true, 'spin'],
    ['spins', () => denseRuns([SPIN, spinDrive(2, 'clockwise')]), false, 'line'],
    ['one circle', () => denseRuns(Array(6).fill(circleDrive(0.6, 'clockwise'))), false, 'spin'],
    ['a tape line', () => tapeRuns().slice(0, 1), true, 'spin'],
    ['tape squares', () => tapeRuns().slice(2), false, 'line'],
  ])('give no number for it: %s', (_, runs, radii, drive) => {
    const result = calibrate(runs())
    expect(result).toMatchObject({
      baseline: null,
      missing: [{ drive }],
      faults: [],
      verdict: { level: 'poor' },
    })
    expect(result.leftRadius !== null).toBe(radii)
  })
})

describe('faults', () => {
  const counts = (left: number, right: number) => (run: LoggedRun) => ({
    ...run,
    left: scaled(run.left, left),
    right: scaled(run.right, right),
  })
  const swap = (run: LoggedRun) => ({ ...run, left: run.right, right: run.left })
  it.each<[object, (run: LoggedRun) => LoggedRun]>([
    [{ swapped: true }, swap],
    [{ leftReversed: true }, counts(-1, 1)],
    [{ rightReversed: true }, counts(1, -1)],
    [{ leftReversed: true, rightReversed: true }, counts(-1, -1)],
    [{ swapped: true, leftReversed: true, ticksPerRev: 8192 }, (run) => swap(counts(-4, 4)(run))],
    ...[2, 4, 0.5, 0.25].map((n): [object, typeof swap] => [{ ticksPerRev: 2048 * n }, counts(n, n)]),
  ])('are named with their fix: %o', (fix, change) => {
    const result = calibrate(example().slice(0, 4).map(change))
    expect(Object.assign({}, ...result.faults.map((fault) => fault.fix))).toEqual(fix)
    expect(result).toMatchObject({ leftRadius: null, rightRadius: null, baseline: null })
  })
})

describe('glitches', () => {
  it.each<[string, (run: LoggedRun) => void]>([
    ['a reference spike', (run) => void (run.x[200] += 0.5)],
    [
      'a jump of the map',
      (run) =>
        run.y.set(
          run.y.slice(200).map((y) => y + 30),
          200,
        ),
    ],
    [
      'a frozen reference',
      (run) => [run.x, run.y, run.yaw].forEach((column) => column.fill(column[180], 180, 240)),
    ],
    ['a count spike', (run) => void (run.left[200] += 30000)],
    ['a spinning wheel', (run) => run.right.set(scaled(run.right.slice(190, 220), 2), 190)],
    ['a carried robot', (run) => [run.left, run.right].forEach((column) => column.fill(0, 180, 240))],
  ])('are cut out and listed: %s', (_, spoil) => {
    const runs = example()
    spoil(runs[0])
    const result = calibrate(runs)
    expectTruth(result)
    expect(result.excluded.map(({ input }) => input)).toEqual([runs[0].name])
    const [{ start, end }] = result.excluded
    expect([start > 8, start <= 10, end >= 10, end < 13]).toEqual([true, true, true, true])
  })

  it('cost a mistyped tape run its place', () => {
    const runs = [...tapeRuns(seededRandom(1)), ...tapeRuns(seededRandom(2))]
    runs[0] = { ...runs[0], name: 'mistyped', distance: 2.59 } as TapeRun
    const result = calibrate(runs)
    expectTruth(result)
    expect(result.excluded.map(({ input }) => input)).toEqual(['mistyped'])
    expect(result.runs[0].used).toBe(false)
  })
})

describe('a tight fit is not trusted', () => {
  const withCounts = (factor: number) =>
    example().map((run) => ({ ...run, left: scaled(run.left, factor), right: scaled(run.right, factor) }))

  it('where the counts are off by 4 and the radius was guessed', () => {
    const nominal = { leftRadius: 0.06, rightRadius: 0.06, baseline: 0.3 }
    const { faults } = calibrateWheels({ ...exampleInput(withCounts(4)), nominal })
    expect(faults).toMatchObject([{ fix: { ticksPerRev: 8192 } }])
  })

  it('where a gearbox was forgotten', () => {
    expect(calibrate(withCounts(10)).verdict).toEqual({
      level: 'fair',
      message: expect.stringContaining('gear ratio'),
    })
  })

  it('where the reference is in millimetres', () => {
    const runs = example().map((run) => ({ ...run, x: scaled(run.x, 1000), y: scaled(run.y, 1000) }))
    const { verdict } = calibrateWheels({ ...exampleInput(runs), nominalKnown: false })
    expect(verdict).toEqual({ level: 'poor', message: expect.stringContaining('not believable') })
  })

  it('where the marker is off the axle, and its place is named', () => {
    const runs = example().map((run) => ({
      ...run,
      x: run.x.map((x, i) => x + 0.04 * Math.cos(run.yaw[i]) + 0.02 * Math.sin(run.yaw[i])),
      y: run.y.map((y, i) => y + 0.04 * Math.sin(run.yaw[i]) - 0.02 * Math.cos(run.yaw[i])),
    }))
    const [, ahead, right] = /(\d+) mm ahead of and (\d+) mm right/.exec(calibrate(runs).verdict.message)!
    expect(Math.hypot(Number(ahead) - 40, Number(right) - 20)).toBeLessThan(3)
  })
})

describe('spins with only their end poses', () => {
  const plans = [LINE, lineDrive(-4), spinDrive(3, 'counterclockwise'), spinDrive(3, 'clockwise')]
  const runs = () => denseRuns(plans).map(endsOnly)
  const guessed = (runs: LoggedRun[]) =>
    calibrateWheels({ ...exampleInput(runs), nominal: { ...EXAMPLE_ROBOT.nominal, baseline: 0.39 } })

  it('give no baseline where the entered one leaves the whole turns open', () => {
    const { baseline, leftRadius, verdict } = guessed(runs())
    expect(baseline).toBeNull()
    expect(verdict.message).toMatch(/whole turns/)
    expect(leftRadius!.low).toBeLessThan(EXAMPLE_ROBOT.truth.leftRadius)
    expect(leftRadius!.high).toBeGreaterThan(EXAMPLE_ROBOT.truth.leftRadius)
  })

  it('give it where the entered one is near', () => expectTruth(calibrate(runs())))

  it('give it where the last heading counts the turns', () => {
    const counted = runs()
    counted[2].yaw[counted[2].t.length - 1] += 6 * Math.PI
    counted[3].yaw[counted[3].t.length - 1] -= 6 * Math.PI
    expectTruth(guessed(counted))
  })
})

it('swapped wheels are recognised from end poses alone', () => {
  const circles = [circleDrive(1.2, 'clockwise'), circleDrive(1.2, 'counterclockwise')]
  const runs = denseRuns([LINE, spinDrive(3, 'counterclockwise'), ...SQUARES, ...circles]).map(endsOnly)
  const { faults } = calibrate(runs.map((run) => ({ ...run, left: run.right, right: run.left })))
  expect(faults).toMatchObject([{ fix: { swapped: true } }])
})
