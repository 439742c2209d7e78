import { parentPort, workerData } from 'node:worker_threads'
import { messageOf, UserError } from '../../errors'
import { tasks, type JobName, type WorkerReply } from './tasks'

const PROGRESS_STEP = 0.01

const reply = (message: WorkerReply): void => parentPort?.postMessage(message)

parentPort?.on('message', async (input: unknown) => {
  let reported = 0
  try {
    const value = await tasks[workerData as JobName](input as never, (fraction) => {
      if (fraction - reported < PROGRESS_STEP) return
      reported = fraction
      reply({ type: 'progress', fraction })
    })
    reply({ type: 'done', value })
  } catch (error) {
    reply({ type: 'failed', message: messageOf(error), byUser: error instanceof UserError })
  }
})
