import type { Encoders, WheelGeometry } from '../estimation/odometry/types'
import { type Profile, profileSchema, type WheelRecord } from './schema'

type StoredGeometry = WheelRecord['before']

export function fromStoredGeometry(stored: StoredGeometry): WheelGeometry {
  return { leftRadius: stored.left_radius, rightRadius: stored.right_radius, baseline: stored.baseline }
}

export function geometryOf(profile: Profile): WheelGeometry {
  return fromStoredGeometry(profile.wheels)
}

/** False while the radii are still the defaults, which say nothing about the robot. */
export function hasOwnRadii({ wheels }: Profile): boolean {
  const defaults = profileSchema.shape.wheels.parse({})
  return wheels.left_radius !== defaults.left_radius || wheels.right_radius !== defaults.right_radius
}

export function hasOwnCounts({ encoders }: Profile): boolean {
  const defaults = profileSchema.shape.encoders.parse({})
  return encoders.ticks_per_rev !== defaults.ticks_per_rev || encoders.gear_ratio !== defaults.gear_ratio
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
