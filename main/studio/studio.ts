import type { Reply } from './bridge'
import type { DocumentState, StudioEvent } from './events'

export interface Studio {
  /** Validates the name and the input, so transports pass both on as they came. Never rejects. */
  call(method: unknown, input: unknown): Promise<Reply>
  subscribe(listener: (event: StudioEvent) => void): () => void
  document(): DocumentState
  close(): Promise<void>
}

export interface StudioOptions {
  /** For recent files, uploads and the recovery copy of unsaved work. */
  stateFolder: string
  /** Files named on the command line, which the first page to connect opens. */
  paths: string[]
}

export function createStudio({ paths }: StudioOptions): Studio {
  return {
    call: async (method) => ({ ok: false, error: `There is no method "${String(method)}".` }),
    subscribe: () => () => {},
    document: () => ({ name: 'New robot', path: null, dirty: false, undo: null, redo: null, recent: paths }),
    close: async () => {},
  }
}
