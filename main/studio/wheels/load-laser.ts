import { createLaserCalibration, type LaserSettings } from '../../calibration/wheels/laser/incremental'
import type { MountRun } from '../../calibration/wheels/laser/types'
import { UserError } from '../../errors'
import { sweepSeconds } from '../../estimation/mapping/rays'
import { proposeRoles } from '../../estimation/topics'
import type { RecordedTopic, Recording } from '../../io/recording/types'
import type { Profile } from '../../profile/schema'
import { encodersOf, geometryOf, hasOwnRadii } from '../../profile/wheels'
import type { RecordingUse } from './load-recording'

/** For `createLaserCalibration`. */
export function laserSettings(
  profile: Profile,
  name: string,
  topics?: LaserSettings['topics'],
): LaserSettings {
  return {
    name,
    encoders: encodersOf(profile),
    nominal: geometryOf(profile),
    nominalKnown: hasOwnRadii(profile),
    joints: { left: profile.encoders.left_joint, right: profile.encoders.right_joint },
    baseFrame: profile.frames.base,
    topics,
  }
}

/** A recording's wheels beside the motion of its laser. */
export async function laserRun(
  recording: Recording,
  { name, wheels, scan }: { name: string; wheels: RecordedTopic; scan: string },
  profile: Profile,
  warn: (note: string) => void,
): Promise<{ mountRun: MountRun; recording: RecordingUse }> {
  const filled = recording.topics.filter(({ count }) => count > 0)
  const { imu, ...roles } = proposeRoles(filled, profile.topics)
  const odometry = wheels.kind === 'odometry' ? wheels.name : roles.odometry
  const calibration = createLaserCalibration(laserSettings(profile, name))
  // Transforms first, since the scans of an upside-down laser cannot be read without them.
  const named = (pattern: RegExp): string[] =>
    filled.map(({ name }) => name).filter((name) => pattern.test(name))
  const others = [wheels.name, scan, odometry, imu].filter((topic) => topic !== null)
  let unswept = false
  for (const topics of [named(/(^|\/)tf_static$/), [...new Set(others), ...named(/(^|\/)tf$/)]]) {
    if (topics.length === 0) continue
    for await (const batch of recording.read({ topics })) {
      for (const message of batch) {
        if (message.type === 'notice') warn(message.message)
        else calibration.push(message)
        unswept ||= message.type === 'scan' && message.scanTime > 0 && sweepSeconds(message) === 0
      }
    }
  }

  const [mountRun, source] = [calibration.run(), calibration.wheelSource()]
  if (!source || mountRun.wheels.t.length < 2) {
    throw new UserError(
      `${wheels.name} in ${recording.path} has no readings of a left and a right wheel. Name the two as encoders.left_joint and encoders.right_joint in the profile.`,
    )
  }
  const matched = mountRun.motions.filter(({ motion }) => motion)
  if (matched.length === 0) {
    throw new UserError(
      `No scans of ${scan} in ${recording.path} could be matched. Record for longer, with walls or furniture within the laser's range.`,
    )
  }
  if (matched.filter(({ variances }) => variances.position === Infinity).length > matched.length / 2) {
    warn(
      `${name}: most scans show the turn but not the distance, as in a bare corridor. Drive where the laser sees corners or furniture.`,
    )
  }
  if (unswept) {
    warn(
      `${name}: ${scan} gives no usable time_increment, so its sweeps are not corrected. With a spinning laser the baseline can then be off by more than its interval: turn slowly, or set it in the driver.`,
    )
  }
  if (source.type === 'odometry') {
    const { leftRadius, rightRadius, baseline } = geometryOf(profile)
    warn(
      `${name}: the wheels are taken from ${source.topic}. The result holds only if that odometry is made from the wheels alone, with radii of ${leftRadius} and ${rightRadius} m and a baseline of ${baseline} m.`,
    )
  }
  const use = { input: name, wheels: source.topic, reference: scan, timeOffset: null, ownOdometry: false }
  return {
    mountRun,
    recording: { ...use, angles: !mountRun.counted, fromOdometry: source.type === 'odometry' },
  }
}
