import { messageOf } from '../errors'

/** An error in a timer comes again at every tick. */
const REPEAT_MS = 30_000

/**
 * Keeps the process, and so the recording, running after an error that nothing caught. Node would exit,
 * and Electron would stop its event loop behind a dialog.
 */
export function surviveStrayErrors(tell: (message: string) => void): void {
  const toldAt = new Map<string, number>()
  function report(error: unknown): void {
    const cause = messageOf(error)
    const now = performance.now()
    for (const [other, time] of toldAt) if (now - time > REPEAT_MS) toldAt.delete(other)
    if (toldAt.has(cause)) return
    toldAt.set(cause, now)
    console.error(error)
    // From outside this handler, where a second error would be fatal.
    setImmediate(
      tell,
      `Wheelwright met an unexpected error (${cause}). Your work is kept; save it and restart.`,
    )
  }
  process.on('uncaughtException', report)
  process.on('unhandledRejection', report)
}
