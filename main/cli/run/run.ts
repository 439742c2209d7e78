import { rm } from 'node:fs/promises'
import { UserError } from '../../errors'
import { odometryPose } from '../../estimation/pipeline'
import { chooseTopic } from '../../estimation/topics'
import { wrapAngle } from '../../math/se2'
import type { Profile } from '../../profile/schema'
import { editProfile, newProfile, type ProfileDocument, readProfile, states } from '../../profile/store'
import { createSession, type Session } from '../../studio/session/session'
import type { SourceRequest } from '../../studio/session/sources'
import { ticksOf } from '../../studio/session/view'
import { printResult, table, warn } from '../output'
import type { RunOptions } from './command'

function profileOf(options: RunOptions, given: ProfileDocument | null): Profile {
  const flags = {
    'serial.port': options.serial,
    'serial.protocol': options.protocol,
    'serial.baud': options.baud,
    'encoders.ticks_per_rev': options.ticksPerRev,
    'encoders.modulus': options.modulus,
    'wheels.left_radius': options.radius,
    'wheels.right_radius': options.radius,
    'wheels.baseline': options.baseline,
  }
  const edits = Object.entries(flags).flatMap(([path, value]) =>
    value === undefined ? [] : [{ path: path.split('.'), value }],
  )
  return editProfile(given ?? newProfile(), edits).profile
}

function requestOf(options: RunOptions, profile: Profile, given: ProfileDocument | null): SourceRequest {
  const { simulator, serial, replay, duration, speed, seed = 1 } = options
  const named = [simulator, serial, replay].filter(Boolean).length
  if (named > 1 || (named === 0 && !profile.serial.port)) {
    throw new UserError('Name one source: --simulator, --serial PORT or --replay RECORDING.')
  }
  if (simulator) return { kind: 'simulator', seed, driver: 'route', speed: speed ?? 1, until: duration }
  if (replay) return { kind: 'replay', path: replay, speed: speed ?? Infinity, until: duration }
  if (!options.protocol && !(given && states(given, ['serial', 'protocol']))) {
    // One protocol's query can be another's motor command.
    throw new UserError(
      'Say what the port speaks with --protocol arduino, roboclaw, roboteq or lines. It is never guessed.',
    )
  }
  return { kind: 'serial' }
}

/** Resolves at the end of the source, on a signal, or after `seconds` on the wall clock. */
function untilDone(session: Session, seconds: number | undefined): Promise<void> {
  return new Promise((resolve) => {
    const timer = seconds === undefined ? undefined : setTimeout(done, Math.min(seconds * 1000, 2 ** 31 - 1))
    const stopObserving = session.observe(
      (event) => event.type === 'link' && event.state === 'ended' && done(),
    )
    process.once('SIGINT', done).once('SIGTERM', done)
    if (session.link().state === 'ended') done()
    function done(): void {
      clearTimeout(timer)
      stopObserving()
      process.off('SIGINT', done).off('SIGTERM', done)
      resolve()
    }
  })
}

function warnOfDefaults({ ticksPerRev, radius, baseline }: RunOptions): void {
  if (ticksPerRev && radius && baseline) return
  warn('The pose uses default dimensions. Give --ticks-per-rev, --radius and --baseline, or a --profile.')
}

export async function run(options: RunOptions): Promise<void> {
  const given = options.profile ? await readProfile(options.profile) : null
  const profile = profileOf(options, given)
  const request = requestOf(options, profile, given)

  const session = createSession(() => profile)
  let problem: string | undefined
  session.observe((event) => {
    if (event.type === 'notice') warn(event.message)
    if (event.type === 'link' && event.detail) warn(event.detail)
  })
  await session.connect(request, options.record)
  const { label } = session.source() ?? { label: '' }
  try {
    if (options.replay) chooseTopic('wheels', session.topics(), profile.topics.wheels, options.replay)
    await untilDone(session, 'until' in request ? undefined : options.duration)
    const open = session.source()
    problem = (open?.kind === 'serial' && open.source.monitor().hint) || session.link().detail
  } finally {
    await session.disconnect()
  }

  const { state } = session.pipeline()
  const travelled = odometryPose(state)
  if (!travelled) {
    if (options.record && session.topics().every(({ count }) => count === 0))
      await rm(options.record, { force: true })
    throw new UserError(`No wheel counts or odometry came from ${label}. ${problem ?? ''}`.trim())
  }
  const pose = { ...travelled, yaw: wrapAngle(travelled.yaw) }
  const ticks = ticksOf(state, session.settings())
  if (!given && request.kind === 'serial') warnOfDefaults(options)
  const topics = session.topics().map(({ name, type, count }) => ({ name, type, count }))
  printResult(options.json, { ticks, pose, topics }, () =>
    table([
      [
        'Ticks',
        ticks ? `left ${ticks.left}, right ${ticks.right}` : 'none: the pose is the robot’s own odometry',
      ],
      ['Pose', `x ${pose.x.toFixed(4)} m, y ${pose.y.toFixed(4)} m, yaw ${pose.yaw.toFixed(4)} rad`],
    ]),
  )
}
