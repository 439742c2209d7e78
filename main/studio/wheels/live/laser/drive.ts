import { basename } from 'node:path'
import { messageOf } from '../../../../errors'
import { startRecorder } from '../../../../io/recording/recorder'
import type { Message, TransformsMessage } from '../../../../messages'
import type { StudioContext } from '../../../context'
import type { Session } from '../../../session/session'
import { laserSettings } from '../../load-laser'
import type { LaserBatch, LaserEstimate } from './task'

export interface LaserDriveView {
  seconds: number
  /** Null before the first fit. */
  estimate: LaserEstimate | null
  /** What the driver must deal with before any advice counts. */
  trouble: string | null
}

export interface LaserDrive {
  /** Completes the file, and tells whether the wheels and the laser are both in it. */
  finish(): Promise<boolean>
}

const VIEW_MS = 250
const FIT_MS = 500
const SILENT_MS = 3000

/** They were sent once, before the drive began. */
function staticTransforms(session: Session, received: number): TransformsMessage {
  const { tree } = session.pipeline().state
  const transforms = tree.edges().flatMap(({ parent, child, ...edge }) => {
    const parentFromChild = edge.static && tree.lookup(parent, child, 'latest')
    return parentFromChild ? [{ parent, child, stamp: received, parentFromChild }] : []
  })
  const header = { topic: '/tf_static', stamp: received, received, frame: '' }
  return { type: 'transforms', ...header, transforms, static: true, single: false }
}

/** Records the drive with a recorder of its own, so that the user's recording goes on undisturbed. */
export function startLaserDrive({ session, document, jobs, emit }: StudioContext, path: string): LaserDrive {
  const source = session.source()
  const { wheels, odometry, scan, imu } = session.settings().topics
  const followed = [wheels, odometry, scan, imu]
  const began = performance.now()
  const heard = new Map<string | null, number>()
  const view: LaserDriveView = { seconds: 0, estimate: null, trouble: null }
  let failure: string | null = null
  let firstReceived: number | undefined
  /** Null once nothing more is to be fitted. */
  let batch: LaserBatch | null = {
    settings: laserSettings(document.profile(), basename(path), { wheels, odometry, scan, imu }),
    messages: [],
  }
  const recorder = startRecorder(path, { onStop: (message) => (failure = message) })

  function take(message: Message): void {
    recorder.write(message)
    batch?.messages.push(message)
    heard.set(message.topic, performance.now())
  }

  const stopListening = session.observe((event) => {
    if (session.source() !== source || !('received' in event)) return
    if (event.type === 'transforms' ? event.single : !followed.includes(event.topic)) return
    if (firstReceived === undefined) {
      const statics = staticTransforms(session, event.received)
      if (statics.transforms.length > 0) take(statics)
    }
    view.seconds = event.received - (firstReceived ??= event.received)
    take(event)
  })

  let fitTimer = setTimeout(fit)
  async function fit(): Promise<void> {
    if (!batch) return
    const [sent, start] = [batch, performance.now()]
    batch = { messages: [] }
    try {
      view.estimate = await jobs.run('laserDrive', sent)
      if (!view.estimate) throw new Error('It was cancelled.')
      // A long drive's fit rests as long as it worked, which leaves the processor to the robot's own work.
      if (batch) fitTimer = setTimeout(fit, Math.max(FIT_MS, Math.min(performance.now() - start, SILENT_MS)))
    } catch (error) {
      batch = null
      failure ??= `The live estimate stopped, but the drive is still being recorded. ${messageOf(error)}`
    }
  }

  function trouble(): string | null {
    if (session.source() !== source) return 'The robot was disconnected. Stop to keep what was driven.'
    const silent = [scan, wheels ?? odometry].find(
      (topic) => performance.now() - (heard.get(topic) ?? began) > SILENT_MS,
    )
    return (
      failure ?? (silent ? `Nothing is arriving on ${silent}. Check its driver and the connection.` : null)
    )
  }
  const viewTimer = setInterval(
    () => emit({ type: 'laserDrive', drive: { ...view, trouble: trouble() } }),
    VIEW_MS,
  )

  return {
    finish: async () => {
      stopListening()
      clearInterval(viewTimer)
      clearTimeout(fitTimer)
      batch = null
      jobs.cancel('laserDrive')
      await recorder.close()
      return heard.has(scan) && heard.has(wheels ?? odometry)
    },
  }
}
