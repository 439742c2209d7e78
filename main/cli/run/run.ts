import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { UserError } from '../../errors'
import { RosUnavailable } from '../../io/ros/launch'
import { odometryPose } from '../../estimation/pipeline'
import { chooseTopic } from '../../estimation/topics'
import { OUTPUT_IDS } from '../../io/ros/outputs'
import { wrapAngle } from '../../math/se2'
import type { Profile } from '../../profile/schema'
import { editProfile, newProfile, type ProfileDocument, readProfile, states } from '../../profile/store'
import { createJobs } from '../../studio/jobs/runner'
import { createSession, type Session } from '../../studio/session/session'
import type { SourceRequest } from '../../studio/session/sources'
import { ticksOf } from '../../studio/session/view'
import { printResult, table, warn } from '../output'
import type { RunOptions } from './command'

/** The outputs that --publish names, which replace the profile's switches. */
function namedOutputs({ publish, ros }: RunOptions): string[] | undefined {
  if (publish === undefined) return undefined
  if (!ros) throw new UserError('--publish needs --ros. No other source publishes.')
  const names = publish.split(',').map((name) => name.trim())
  const unknown = names.find((name) => !['all', 'none', ...OUTPUT_IDS].includes(name))
  if (unknown === undefined) return names
  throw new UserError(
    `--publish has no output "${unknown}". Give all, none, or some of ${OUTPUT_IDS.join(', ')}.`,
  )
}

function profileOf(options: RunOptions, given: ProfileDocument | null): Profile {
  const named = namedOutputs(options)
  const switches = OUTPUT_IDS.map(
    (id) => [`ros.publish.${id}`, named?.some((name) => name === id || name === 'all')] as const,
  )
  const flags = {
    ...Object.fromEntries(switches),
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
  const { simulator, serial, ros, bridge, replay, duration, speed, seed = 1 } = options
  const named = [simulator, serial || ros, bridge, replay].filter(Boolean).length
  if (named > 1 || (named === 0 && !profile.serial.port)) {
    throw new UserError(
      'Name one source: --simulator, --serial PORT, --ros, --bridge URL or --replay RECORDING.',
    )
  }
  if (simulator) return { kind: 'simulator', seed, driver: 'route', speed: speed ?? 1, until: duration }
  if (replay) return { kind: 'replay', path: replay, speed: speed ?? Infinity, until: duration }
  if (bridge) return { kind: 'bridge', url: bridge }
  if (ros && !serial) return { kind: 'ros' }
  if (!options.protocol && !(given && states(given, ['serial', 'protocol']))) {
    // One protocol's query can be another's motor command.
    throw new UserError(
      'Say what the port speaks with --protocol arduino, roboclaw, roboteq or lines. It is never guessed.',
    )
  }
  return { kind: 'serial', ros }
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

  const jobs = createJobs(join(__dirname, 'worker.js'), () => {})
  const session = createSession(() => profile, jobs)
  let problem: string | undefined
  session.observe((event) => {
    if (event.type === 'notice') warn(event.message)
    if (event.type === 'link' && event.detail) warn(event.detail)
  })
  await session.connect(request, options.record).catch((error) => {
    throw error instanceof RosUnavailable ? error.advising('--bridge ws://ROBOT:8765') : error
  })
  const { label } = session.source() ?? { label: '' }
  const possible: string[] = ['all', 'none', ...(session.ros()?.outputs.map(({ id }) => id) ?? [])]
  for (const name of namedOutputs(options) ?? [])
    if (!possible.includes(name)) warn(`${name} is not published: nothing in this session gives it.`)
  try {
    if (options.replay) chooseTopic('wheels', session.topics(), profile.topics.wheels, options.replay)
    await untilDone(session, 'until' in request ? undefined : options.duration)
    const open = session.source()
    problem = (open?.kind === 'serial' && open.source.monitor().hint) || session.link().detail
  } finally {
    await session.disconnect()
    await jobs.close()
  }

  const { state } = session.pipeline()
  const travelled = odometryPose(state)
  const heard = session.topics().some(({ count }) => count > 0)
  const wheelsOptional = request.kind === 'ros' || request.kind === 'bridge'
  if (!travelled && !(wheelsOptional && heard)) {
    if (options.record && !heard) await rm(options.record, { force: true })
    const missing = wheelsOptional ? 'No messages' : 'No wheel counts or odometry'
    throw new UserError(`${missing} came from ${label}. ${problem ?? ''}`.trim())
  }
  const pose = travelled && { ...travelled, yaw: wrapAngle(travelled.yaw) }
  const ticks = ticksOf(state, session.settings())
  if (!given && request.kind === 'serial') warnOfDefaults(options)
  const topics = session.topics().map(({ name, type, count }) => ({ name, type, count }))
  printResult(options.json, { ticks, pose, topics }, () =>
    table([
      [
        'Ticks',
        ticks
          ? `left ${ticks.left}, right ${ticks.right}`
          : `none${pose ? ': the pose is the robot’s own odometry' : ''}`,
      ],
      [
        'Pose',
        pose
          ? `x ${pose.x.toFixed(4)} m, y ${pose.y.toFixed(4)} m, yaw ${pose.yaw.toFixed(4)} rad`
          : 'none: no wheels or odometry were heard',
      ],
    ]),
  )
}
