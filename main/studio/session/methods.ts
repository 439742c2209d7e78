import { z } from 'zod'
import { UserError } from '../../errors'
import { RosUnavailable } from '../../io/ros/launch'
import { listPorts } from '../../io/serial/ports'
import type { StudioContext } from '../context'
import { filePath, method, noInput } from '../method'
import { playbackSpeed, sourceRequest, type OpenSource } from './sources'
import { viewSession } from './view'

const VIEWS_PER_SECOND = 15

const stick = z.number().min(-1).max(1)
const direction = z.enum(['clockwise', 'counterclockwise'])
const simulatedDrive = z.discriminatedUnion('drive', [
  z.object({ drive: z.literal('line'), length: z.number().positive().max(100) }),
  z.object({ drive: z.literal('spin'), turns: z.number().positive().max(100), direction }),
  z.object({ drive: z.literal('square'), side: z.number().positive().max(100), direction }),
])

export function sessionMethods({ session, jobs, stateFolder, emit, onClose }: StudioContext) {
  const view = viewSession(session)
  const publish = () => emit({ type: 'session', view: view() })
  const timer = setInterval(() => session.source() && publish(), 1000 / VIEWS_PER_SECOND).unref()
  onClose(() => clearInterval(timer))
  session.observe((event) => {
    if (event.type === 'notice') emit(event)
    if (event.type === 'tags') emit({ type: 'tags', solution: event.solution })
    if (event.type === 'restart') emit({ type: 'tags', solution: null })
  })

  /** Pages hear of a change before the call that made it returns. */
  async function change<T>(work: () => T | Promise<T>): Promise<T> {
    try {
      return await work()
    } finally {
      publish()
    }
  }

  function control<Kind extends OpenSource['kind']>(
    kind: Kind,
    work: (source: Extract<OpenSource, { kind: Kind }>['source']) => unknown,
  ): Promise<void> {
    const open = session.source()
    if (open?.kind !== kind) throw new UserError(`No ${kind} is running.`)
    return change(async () => void (await work(open.source as never)))
  }

  return {
    'serial.ports': method(noInput, listPorts),
    'session.connect': method(sourceRequest, (request) =>
      change(() => session.connect(request)).catch((error) => {
        throw error instanceof RosUnavailable
          ? error.advising('choose Bridge and enter the robot’s address')
          : error
      }),
    ),
    'session.disconnect': method(noInput, () => change(session.disconnect)),
    'session.record': method(z.object({ path: filePath }), ({ path }) => {
      if (!session.source()) throw new UserError('There is nothing to record. Connect a robot first.')
      return change(() => session.record(path))
    }),
    'session.stopRecording': method(noInput, () => change(session.stopRecording)),

    'replay.play': method(noInput, () => control('replay', (replay) => replay.play())),
    'replay.pause': method(noInput, () => control('replay', (replay) => replay.pause())),
    'replay.seek': method(z.object({ seconds: z.number().min(0) }), ({ seconds }) =>
      control('replay', (replay) => replay.seek(seconds)),
    ),
    'replay.speed': method(z.object({ speed: playbackSpeed }), ({ speed }) =>
      control('replay', (replay) => replay.setSpeed(speed)),
    ),

    'simulator.recordDrive': method(noInput, () => jobs.run('simulate', { folder: stateFolder })),
    'simulator.steer': method(z.object({ linear: stick, angular: stick }), (command) =>
      control('simulator', (robot) => robot.drive(command)),
    ),
    'simulator.perform': method(simulatedDrive, (drive) =>
      control('simulator', (robot) => robot.perform(drive)),
    ),
    'simulator.followRoute': method(noInput, () => control('simulator', (robot) => robot.followRoute())),
    'simulator.stop': method(noInput, () => control('simulator', (robot) => robot.stop())),
    'simulator.returnToStart': method(noInput, () => control('simulator', (robot) => robot.returnToStart())),
    'simulator.speed': method(z.object({ speed: playbackSpeed }), ({ speed }) =>
      control('simulator', (robot) => robot.setSpeed(speed)),
    ),
  }
}
