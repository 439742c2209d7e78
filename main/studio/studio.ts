import { join } from 'node:path'
import type { z } from 'zod'
import type { Reply } from './bridge'
import type { StudioContext } from './context'
import { profileMethods } from './document/methods'
import { openDocument } from './document/open-document'
import type { DocumentState, StudioEvent } from './events'
import { fileMethods } from './files'
import { exportMethods } from './export/methods'
import { filterMethods } from './filter/methods'
import { createHealthService } from './health/methods'
import { createJobs, jobMethods } from './jobs/runner'
import { createMapService } from './map/methods'
import { dispatch, method, noInput } from './method'
import { reportMethods } from './report/methods'
import { sessionMethods } from './session/methods'
import { createSession } from './session/session'
import { tagMethods } from './tags/methods'
import { liveDriveMethods } from './wheels/live/methods'
import { wheelMethods } from './wheels/methods'

export interface Studio {
  /** Validates the name and the input, so transports pass both on as they came. Never rejects. */
  call(method: unknown, input: unknown): Promise<Reply>
  subscribe(listener: (event: StudioEvent) => void): () => void
  document(): DocumentState
  /** The file that is being recorded to. */
  recording(): string | null
  /** Shows an error on the pages that are open. */
  reportError(message: string): void
  /** Keeps a notice for the next page that starts. */
  leaveNotice(message: string): void
  close(): Promise<void>
}

export interface StudioOptions {
  /** For recent files, uploads and the recovery copy of unsaved work. */
  stateFolder: string
  /** Files named on the command line, which the first page to connect opens. */
  paths: string[]
  /** The built worker, where it does not lie beside this code. */
  workerFile?: string
}

function allMethods(
  context: StudioContext,
  paths: string[],
  notices: (string | null)[],
  subscribe: Studio['subscribe'],
) {
  let greeted = false
  const maps = createMapService(context)
  const health = createHealthService(context, subscribe)
  notices.push(maps.recovered)
  return {
    /** What a page needs at its start. Files to open and news of recovered work are given once. */
    'studio.hello': method(noInput, () => {
      const notice = notices.splice(0).filter(Boolean).join(' ') || null
      const first = !greeted
      greeted = true
      return { document: context.document.state(), paths: first ? paths : [], notice }
    }),
    ...fileMethods(context),
    ...jobMethods(context.jobs),
    ...profileMethods(context),
    ...sessionMethods(context),
    ...wheelMethods(context),
    ...liveDriveMethods(context),
    ...filterMethods(context),
    ...tagMethods(context, subscribe),
    ...health.methods,
    ...maps.methods,
    ...exportMethods(context),
    ...reportMethods(context, health.results),
  }
}

type Methods = ReturnType<typeof allMethods>
export type MethodName = keyof Methods
export type InputOf<Name extends MethodName> = z.input<Methods[Name]['input']>
export type OutputOf<Name extends MethodName> = Awaited<ReturnType<Methods[Name]['run']>>

export function createStudio({ stateFolder, paths, workerFile }: StudioOptions): Studio {
  const listeners = new Set<(event: StudioEvent) => void>()
  const emit = (event: StudioEvent): void => listeners.forEach((listener) => listener(event))
  const document = openDocument(stateFolder, emit)
  const jobs = createJobs(workerFile ?? join(__dirname, 'worker.js'), emit)
  const session = createSession(document.profile, jobs)
  listeners.add((event) => event.type === 'document' && session.reconfigure())
  const cleanUps: (() => unknown)[] = [jobs.close, session.disconnect]
  const onClose = (cleanUp: () => unknown) => void cleanUps.push(cleanUp)
  const notices: (string | null)[] = []
  const restored = document.restore().then((news) => notices.unshift(news))
  const subscribe: Studio['subscribe'] = (listener) => {
    listeners.add(listener)
    return () => listeners.delete(listener)
  }
  const methods = allMethods(
    { document, jobs, session, stateFolder, emit, onClose },
    paths,
    notices,
    subscribe,
  )

  return {
    call: async (name, input) => {
      await restored
      return dispatch(methods, name, input)
    },
    subscribe,
    document: document.state,
    recording: () => session.recording()?.path ?? null,
    reportError: (message) => emit({ type: 'notice', level: 'error', message }),
    leaveNotice: (message) => void notices.push(message),
    close: async () => {
      // One that fails must not cut short the recording's last write.
      const outcomes = await Promise.allSettled(cleanUps.map(async (cleanUp) => cleanUp()))
      for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason
    },
  }
}
