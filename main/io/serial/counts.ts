import { counterStep } from '../../estimation/odometry/counter'
import type { Sink } from '../source'
import { createStamper } from './stamps'
import { CountTracker } from './tracker'
import type { Frame, Pair, Reading, SerialOptions } from './types'

export const COUNTS_TOPIC = '/wheel_counts'
/** Seconds between two notices of one kind. */
const NOTICE_INTERVAL = 5

const FAULTS = {
  torn: 'A count was far off its neighbours, and was not used.',
  restart: 'The board restarted its counters. Counting goes on, without any travel while it was down.',
  bad: 'Some data from the device could not be read. No travel is lost, because the counts are cumulative.',
  lost: 'A line could not be read. If it held counts, that travel is lost: cumulative counts are safer.',
}

export interface CountStream {
  take(frames: (Frame | null)[], received: number): void
  /** Sends on the readings that still wait for confirmation. */
  settle(): void
}

/** From frames to counts messages, with notices of what was wrong with them. */
export function createCountStream({ protocol, lines, modulus }: SerialOptions, sink: Sink): CountStream {
  const signs = protocol === 'lines' ? [lines.leftSign, lines.rightSign] : [1, 1]
  const delta = protocol === 'lines' && lines.counts === 'delta'
  const stamp = createStamper()
  const noticed = new Map<string, number>()
  let now = 0
  let sum: Pair | null = null
  let heard = false
  let doubt: string | undefined

  function fault(kind: keyof typeof FAULTS): void {
    if (now - (noticed.get(kind) ?? -Infinity) < NOTICE_INTERVAL) return
    noticed.set(kind, now)
    const level = kind === 'restart' || kind === 'lost' ? 'warning' : 'info'
    sink({ type: 'notice', level, message: FAULTS[kind] })
  }

  function counts({ stamp, received }: Reading, total: Pair): void {
    // Adding zero turns −0 into 0.
    const [left, right] = total.map((count, side) => count * signs[side] + 0)
    sink({ type: 'counts', topic: COUNTS_TOPIC, stamp, received, frame: '', left, right })
  }

  function addDelta(reading: Reading): void {
    // Nothing can confirm an interval's count, so a line that may be cut is not used.
    if (reading.maybeCut) return
    if (!sum) counts({ ...reading, stamp: reading.stamp - 1e-3 }, (sum = [0, 0]))
    const steps = reading.counts.map((count) => counterStep(0, count, modulus))
    sum = [sum[0] + steps[0], sum[1] + steps[1]]
    counts(reading, sum)
  }

  const tracker = new CountTracker(modulus, { counts, fault })
  return {
    take(frames, received) {
      now = received
      for (const frame of frames) {
        if (frame?.doubt && frame.doubt !== doubt) {
          doubt = frame.doubt
          sink({ type: 'notice', level: 'warning', message: doubt })
        }
        if (frame) heard = true
        else if (heard) fault(delta ? 'lost' : 'bad')
      }
      for (const reading of stamp(frames, received)) {
        if (delta) addDelta(reading)
        else tracker.push(reading)
      }
    },
    settle: () => tracker.settle(),
  }
}
