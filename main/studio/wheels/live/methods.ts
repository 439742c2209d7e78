import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { checkPush, findSides } from '../../../calibration/wheels/live/sides'
import { messageOf, UserError } from '../../../errors'
import { readJson, writeJson } from '../../../io/state-file'
import type { StudioContext } from '../../context'
import { method, noInput } from '../../method'
import { startCapture, type Capture } from './capture'
import { laserDriveMethods } from './laser/methods'

const VIEWS_PER_SECOND = 10

const pair = z.tuple([z.number(), z.number()])
const pose = z.object({ x: z.number(), y: z.number(), yaw: z.number() })
const tapeDrive = z.enum(['line', 'spin', 'square'])
const finishedDrive = z.object({
  drive: tapeDrive,
  robot: z.string(),
  steps: z.array(pair),
  view: z.object({
    counts: pair,
    pose,
    distance: z.number(),
    path: z.array(pair),
    reference: pose.nullable(),
    interrupted: z.boolean(),
  }),
})
export type FinishedDrive = z.output<typeof finishedDrive>

export function liveDriveMethods(context: StudioContext) {
  const { session, document, stateFolder, emit, onClose } = context
  // A drive that waits for its tape measurement is not in the profile yet, but must outlive a crash too.
  const unmeasuredFile = join(stateFolder, 'unmeasured-drive.json')
  let running: { capture: Capture; timer: NodeJS.Timeout } | null = null

  function stop() {
    if (!running) return null
    const { capture, timer } = running
    running = null
    clearInterval(timer)
    return { steps: capture.finish(), view: capture.view() }
  }
  onClose(stop)

  return {
    ...laserDriveMethods(context),

    'drive.start': method(noInput, () => {
      if (!session.source() || !session.settings().topics.wheels) {
        throw new UserError('No wheel counts are coming in. Connect the robot on the Robot page.')
      }
      stop()
      const capture = startCapture(session)
      const timer = setInterval(() => emit({ type: 'drive', drive: capture.view() }), 1000 / VIEWS_PER_SECOND)
      running = { capture, timer }
    }),

    'drive.finish': method(z.object({ drive: tapeDrive }), ({ drive }): FinishedDrive => {
      const stopped = stop()
      if (!stopped) throw new UserError('No drive is being logged.')
      if (stopped.steps.flat().every((counts) => counts === 0)) {
        throw new UserError('The wheels did not turn. Start, drive, and only then stop.')
      }
      const finished = { drive, robot: document.profile().name, ...stopped }
      try {
        writeJson(unmeasuredFile, finished)
      } catch (error) {
        emit({
          type: 'notice',
          level: 'warning',
          message: `This drive has no recovery copy: ${messageOf(error)}`,
        })
      }
      return finished
    }),

    'drive.cancel': method(noInput, () => void stop()),
    'drive.forget': method(noInput, () => rmSync(unmeasuredFile, { force: true })),
    'drive.unmeasured': method(noInput, () => {
      const finished = readJson(unmeasuredFile, finishedDrive)
      return finished?.robot === document.profile().name ? finished : null
    }),

    'drive.checkPush': method(z.object({ push: pair }), ({ push }) => checkPush(push)),
    'drive.setSides': method(z.object({ push: pair, turn: pair }), ({ push, turn }) => {
      const sides = findSides(push, turn)
      document.edit('set the sides and signs', [
        { path: ['encoders', 'swapped'], value: sides.swapped },
        { path: ['encoders', 'left_reversed'], value: sides.leftReversed },
        { path: ['encoders', 'right_reversed'], value: sides.rightReversed },
      ])
      return sides
    }),
  }
}
