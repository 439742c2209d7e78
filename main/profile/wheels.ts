import type { Encoders, WheelGeometry } from '../estimation/odometry/types'
import type { Profile, WheelRecord } from './schema'

type StoredGeometry = WheelRecord['before']

export function fromStoredGeometry(stored: StoredGeometry): WheelGeometry {
  return { leftRadius: stored.left_radius, rightRadius: stored.right_radius, baseline: stored.baseline }
}

export function geometryOf(profile: Profile): WheelGeometry {
  return fromStoredGeometry(profile.wheels)
}

export function encodersOf({ encoders }: Profile): Encoders {
  return {
    ticksPerRev: encoders.ticks_per_rev,
    gearRatio: encoders.gear_ratio,
    swapped: encoders.swapped,
    leftReversed: encoders.left_reversed,
    rightReversed: encoders.right_reversed,
    modulus: encoders.modulus,
  }
}

/** Drops digits that no measurement supports, and the noise of binary arithmetic. */
export function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits))
}
