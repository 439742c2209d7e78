import { totalmem } from 'node:os'
import { Worker } from 'node:worker_threads'
import { z } from 'zod'
import { UserError } from '../../errors'
import type { StudioEvent } from '../events'
import { method } from '../method'
import type { JobInput, JobName, JobOutput, WorkerReply } from './tasks'

export interface Jobs {
  /** Null where the job was cancelled, or replaced by a newer one of its name. */
  run<Name extends JobName>(name: Name, input: JobInput<Name>): Promise<JobOutput<Name> | null>
  cancel(name: string): void
  /** Ends its worker even while idle, and with it whatever the worker holds. */
  release(name: JobName): void
  close(): Promise<void>
}

interface Slot {
  worker: Worker
  pending?: { resolve(value: unknown): void; reject(error: Error): void }
}

/** Electron's threads share one heap of 4 GB. A worker that filled it would end the whole process. */
const WORKER_HEAP_MB = Math.min(2048, totalmem() / 2 ** 21)
const OUT_OF_MEMORY =
  'The calculation ran out of memory. Your work is kept; try it with a shorter recording or fewer files.'

/** One worker per kind of job, kept between runs so that its code stays compiled and its caches warm. */
export function createJobs(workerFile: string, emit: (event: StudioEvent) => void): Jobs {
  const slots = new Map<JobName, Slot>()
  let closed = false
  // SLAM takes a turn for each scan, and no page shows those.
  const report = (name: JobName, progress: number | null): unknown =>
    name === 'slam' || emit({ type: 'job', name, progress })

  function settle(name: JobName, slot: Slot, outcome: { value: unknown } | Error): void {
    const { pending } = slot
    if (!pending) return
    slot.pending = undefined
    report(name, null)
    if (outcome instanceof Error) pending.reject(outcome)
    else pending.resolve(outcome.value)
  }

  function start(name: JobName): Slot {
    const resourceLimits = { maxOldGenerationSizeMb: WORKER_HEAP_MB }
    const slot: Slot = { worker: new Worker(workerFile, { workerData: name, resourceLimits }) }
    const died = (cause: string, code?: string): void => {
      if (slots.get(name) === slot) slots.delete(name)
      const stopped = `The calculation stopped (${cause}). Your work is kept; try again.`
      settle(name, slot, new UserError(code === 'ERR_WORKER_OUT_OF_MEMORY' ? OUT_OF_MEMORY : stopped))
    }
    slot.worker.on('message', (reply: WorkerReply) => {
      if (reply.type === 'done') settle(name, slot, reply)
      else if (reply.type === 'failed')
        settle(name, slot, new (reply.byUser ? UserError : Error)(reply.message))
      else if (slot.pending) report(name, reply.fraction)
    })
    slot.worker.on('error', (error: NodeJS.ErrnoException) => died(error.message, error.code))
    slot.worker.on('exit', (code) => died(`exit code ${code}`))
    slots.set(name, slot)
    return slot
  }

  async function stop(name: JobName, slot: Slot): Promise<void> {
    slots.delete(name)
    settle(name, slot, { value: null })
    await slot.worker.terminate()
  }

  function cancel(name: string): void {
    const slot = slots.get(name as JobName)
    if (slot?.pending) void stop(name as JobName, slot)
  }

  return {
    run: <Name extends JobName>(name: Name, input: JobInput<Name>) => {
      if (closed) return Promise.resolve(null)
      cancel(name)
      const slot = slots.get(name) ?? start(name)
      report(name, 0)
      return new Promise<JobOutput<Name> | null>((resolve, reject) => {
        slot.pending = { resolve, reject }
        slot.worker.postMessage(input)
      })
    },
    cancel,
    release: (name) => {
      const slot = slots.get(name)
      if (slot) void stop(name, slot)
    },
    close: async () => {
      closed = true
      await Promise.all([...slots].map(([name, slot]) => stop(name, slot)))
    },
  }
}

export function jobMethods(jobs: Jobs) {
  return { 'job.cancel': method(z.object({ name: z.string() }), ({ name }) => jobs.cancel(name)) }
}
