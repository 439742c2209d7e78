import { resolve } from 'node:path'
import { onTestFinished } from 'vitest'
import { createStudio } from '../../main/studio/studio'
import { scratchFolder } from './files'

/** The service without a window. `call` gives the value, or throws the message that a page would show. */
export function startStudio(stateFolder = scratchFolder()) {
  const studio = createStudio({ stateFolder, paths: [], workerFile: resolve('out/main/worker.js') })
  onTestFinished(() => studio.close())
  const events = []
  studio.subscribe((event) => events.push(event))
  async function call(name, input?) {
    const reply = await studio.call(name, input)
    if (!reply.ok) throw new Error(reply.error)
    return reply.value
  }
  const set = (path: string, value) =>
    call('profile.edit', { label: `set ${path}`, edits: [{ path: path.split('.'), value }] })
  /** The next event of a type that passes `test`, however long a busy machine takes to get there. */
  const nextEvent = (type: string, test) =>
    new Promise((found) => {
      const stop = studio.subscribe((event) => {
        if (event.type !== type || !test(event)) return
        stop()
        found(event)
      })
    })
  return { studio, stateFolder, events, call, set, nextEvent, profile: () => studio.document().profile }
}
