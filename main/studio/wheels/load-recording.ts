import { cutIntoParts } from '../../calibration/wheels/parts'
import { joinSeries } from '../../calibration/wheels/series'
import { findTimeOffset, OFFSET_REACH } from '../../calibration/wheels/time-offset'
import { UserError } from '../../errors'
import { derivedReferenceNotes } from '../../estimation/derived-topics'
import { openRecording } from '../../io/recording/open'
import type { Recording } from '../../io/recording/types'
import type { Profile } from '../../profile/schema'
import { encodersOf, geometryOf } from '../../profile/wheels'
import type { LoadedRun } from './load'
import { laserRun } from './load-laser'
import { readSeries } from './recording-series'
import { pickTopic, referenceName, topicChoices } from './recording-topics'

/** How a recording was read. */
export interface RecordingUse {
  input: string
  wheels: string
  reference: string
  /** Seconds by which the reference is stamped later than the wheels; null where the drive does not show it. */
  timeOffset: number | null
  /** The wheels are given as angles, so the counts per turn play no part. */
  angles: boolean
  /** The reference is in the odometry frame, so it is probably made from these wheels. */
  ownOdometry: boolean
  /** The wheels' angles were worked back from odometry, by the nominal geometry. */
  fromOdometry?: boolean
}

export async function withRecording<T>(
  path: string,
  use: (recording: Recording) => Promise<T> | T,
): Promise<T> {
  const recording = await openRecording(path)
  try {
    return await use(recording)
  } finally {
    await recording.close()
  }
}

/** A recording as runs: its wheels beside its reference, on one clock. */
export async function recordedRuns(
  recording: Recording,
  wanted: { name: string; wheels?: string; reference?: string },
  profile: Profile,
  warn: (note: string) => void,
): Promise<LoadedRun> {
  const { name } = wanted
  recording.warnings.forEach((warning) => warn(warning))
  const choices = topicChoices(recording.topics, profile)
  const wheelTopic = pickTopic('wheels', choices, wanted.wheels, recording.path)
  const asked = referenceName(wanted.reference, recording, profile)
  const { name: reference, kind } = pickTopic('reference', choices, asked, recording.path)
  if (kind === 'scan')
    return {
      runs: [],
      ...(await laserRun(recording, { name, wheels: wheelTopic, scan: reference }, profile, warn)),
    }
  if (wheelTopic.kind === 'odometry') {
    throw new UserError(
      `In ${recording.path}, ${wheelTopic.name} can stand in for the wheels only against the laser. Use the reference scan, or record a JointState with both wheels.`,
    )
  }
  derivedReferenceNotes(reference).forEach((note) => warn(note))
  const topics = { wheels: wheelTopic.name, reference }
  const { wheels, poses, frame, start, clockOffset } = await readSeries(recording, topics, profile, warn)

  // A pose that arrives late may be stamped rightly or by another clock, so both are tried.
  const otherClock = Math.abs(clockOffset) > OFFSET_REACH / 2
  const timeOffset = findTimeOffset(wheels, poses, otherClock ? [0, clockOffset] : [0])
  if (timeOffset === null) {
    warn(
      `${name}: the time offset between ${topics.wheels} and ${reference} could not be found, so their stamps are taken as they are. It needs changes of speed, and clocks within ${OFFSET_REACH} s.`,
    )
  }
  const run = joinSeries(name, wheels, poses, timeOffset ?? 0)
  if (run.t.length < 2) {
    throw new UserError(
      `${topics.wheels} and ${reference} in ${recording.path} do not overlap in time. Check that both are stamped by one clock.`,
    )
  }
  const ownOdometry = frame === profile.frames.odom || /(^|\/)odom(_combined)?$/.test(frame)
  if (ownOdometry) {
    warn(
      `${name}: ${reference} is in the frame ${frame}. If it is made from these wheels, the result only repeats the values that the robot uses today.`,
    )
  }
  return {
    runs: cutIntoParts(
      { ...run, t: run.t.map((time) => time - start) },
      encodersOf(profile),
      geometryOf(profile),
    ),
    recording: { input: name, ...topics, timeOffset, angles: wheelTopic.kind === 'joints', ownOdometry },
  }
}
