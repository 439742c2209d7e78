import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { counterStep, wheelAngles } from '../../../main/estimation/odometry/counter'
import { anglesOf, startOdometry, stepOdometry } from '../../../main/estimation/odometry/odometry'
import type { Integration } from '../../../main/estimation/odometry/types'

const geometry = { leftRadius: 0.05, rightRadius: 0.052, baseline: 0.3 }
const drive = (steps: { left: number; right: number }[], integration?: Integration) =>
  steps.reduce(
    (state, step) => stepOdometry(state, step, 0.5, geometry, { integration, slipSigma: 0.01 }),
    startOdometry(),
  )

describe('counters', () => {
  it('undo a wrap in either direction, signed or not, known or not', () => {
    const near = fc.integer({ min: -3000, max: 3000 })
    const property = fc.property(
      fc.constantFrom(16, 32),
      fc.boolean(),
      near,
      near,
      (bits, signed, from, step) => {
        const read = (n: number) =>
          Number(signed ? BigInt.asIntN(bits, BigInt(n + 2 ** (bits - 1))) : BigInt.asUintN(bits, BigInt(n)))
        return [2 ** bits, null].every(
          (modulus) => counterStep(read(from), read(from + step), modulus) === step,
        )
      },
    )
    fc.assert(property, { seed: 1 })
  })

  it('keep a large step that cannot be a wrap', () => {
    expect(counterStep(0, 40000, null)).toBe(40000)
    expect(counterStep(1_000_000, 1_065_000, null)).toBe(65000)
  })

  it('apply the gear ratio, then the swap, then the signs', () => {
    const encoders = {
      ticksPerRev: 10,
      gearRatio: 4,
      swapped: true,
      leftReversed: true,
      rightReversed: false,
      modulus: null,
    }
    expect(wheelAngles(40, 20, encoders)).toEqual({ left: -Math.PI, right: 2 * Math.PI })
  })
})

describe('odometry', () => {
  const quarterCircle = (count: number) =>
    Array(count).fill(anglesOf({ distance: Math.PI / 2 / count, turn: Math.PI / 2 / count }, geometry))
  const miss = (count: number, integration?: Integration) => {
    const { pose } = drive(quarterCircle(count), integration)
    return Math.hypot(pose.x - 1, pose.y - 1)
  }

  it('follows an arc exactly by default, and to first and second order otherwise', () => {
    expect(miss(1)).toBeLessThan(1e-12)
    expect(miss(200)).toBeLessThan(1e-12)
    expect(miss(20, 'euler') / miss(40, 'euler')).toBeCloseTo(2, 1)
    expect(miss(20, 'runge-kutta') / miss(40, 'runge-kutta')).toBeCloseTo(4, 1)
    expect(drive(quarterCircle(1)).twist.angular).toBeCloseTo(Math.PI, 12)
  })

  it.each(['euler', 'runge-kutta', 'exact'] as const)(
    'propagates covariance as finite differences do: %s',
    (integration) => {
      const steps = [
        { left: 3, right: 8 },
        { left: 5, right: 4.8 },
        { left: -4, right: 2 },
      ]
      const { pose, covariance } = drive(steps, integration)
      const expected = Array(9).fill(0)
      steps.forEach((step, k) => {
        for (const [side, radius] of [
          ['left', 0.05],
          ['right', 0.052],
        ] as const) {
          const moved = drive(
            steps.map((s, i) => (i === k ? { ...s, [side]: s[side] + 1e-7 / radius } : s)),
            integration,
          ).pose
          const slope = [moved.x - pose.x, moved.y - pose.y, moved.yaw - pose.yaw].map((d) => d / 1e-7)
          for (let i = 0; i < 9; i++)
            expected[i] += slope[Math.floor(i / 3)] * slope[i % 3] * 1e-4 * Math.abs(step[side] * radius)
        }
      })
      expected.forEach((value, i) => expect(covariance[i]).toBeCloseTo(value, 8))
    },
  )
})
