import type { OpenDocument } from './document/open-document'
import type { StudioEvent } from './events'
import type { Jobs } from './jobs/runner'
import type { Session } from './session/session'

/** What each page's methods are built from. */
export interface StudioContext {
  document: OpenDocument
  jobs: Jobs
  session: Session
  stateFolder: string
  emit(event: StudioEvent): void
  onClose(cleanUp: () => unknown): void
}
