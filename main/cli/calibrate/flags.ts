import type { Encoders } from '../../estimation/odometry/types'
import type { ProfileEdit } from '../../profile/store'
import type { CalibrateOptions } from './command'

/** The changes by which the flags override a profile. */
export function flagEdits(options: CalibrateOptions): ProfileEdit[] {
  const { reverse } = options
  return [
    { path: ['wheels', 'left_radius'], value: options.radius },
    { path: ['wheels', 'right_radius'], value: options.radius },
    { path: ['wheels', 'baseline'], value: options.baseline },
    { path: ['encoders', 'ticks_per_rev'], value: options.ticksPerRev },
    { path: ['encoders', 'gear_ratio'], value: options.gearRatio },
    { path: ['encoders', 'swapped'], value: options.swapWheels },
    { path: ['encoders', 'left_reversed'], value: reverse && ['left', 'both'].includes(reverse) },
    { path: ['encoders', 'right_reversed'], value: reverse && ['right', 'both'].includes(reverse) },
    { path: ['encoders', 'modulus'], value: options.modulus },
  ].filter((edit) => edit.value !== undefined)
}

/** The flags that turn one set of encoder settings into another. */
export function flagsFor(current: Encoders, wanted: Encoders): string {
  const reversed = ({ leftReversed, rightReversed }: Encoders): string =>
    leftReversed ? (rightReversed ? 'both' : 'left') : rightReversed ? 'right' : 'none'
  const flags = (encoders: Encoders): string[] => [
    encoders.swapped ? '--swap-wheels' : '--no-swap-wheels',
    `--reverse ${reversed(encoders)}`,
    `--ticks-per-rev ${encoders.ticksPerRev}`,
    `--gear-ratio ${encoders.gearRatio}`,
    `--modulus ${encoders.modulus}`,
  ]
  return flags(wanted)
    .filter((flag) => !flags(current).includes(flag))
    .join(' ')
}
