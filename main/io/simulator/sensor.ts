import type { Message } from '../../messages'
import { type Body, STEPS_PER_SECOND } from './body'

/** The first stamp. */
export const EPOCH = 1_700_000_000

/** Called at every step, in order; gives what is received then. */
export type Sensor = (step: number, body: Body) => Message[]

export const timeOf = (step: number): number => EPOCH + step / STEPS_PER_SECOND

export function header(
  topic: string,
  frame: string,
  step: number,
  receivedStep = step,
): Pick<Message, 'topic' | 'frame' | 'stamp' | 'received'> {
  return { topic, frame, stamp: timeOf(step), received: timeOf(receivedStep) }
}
