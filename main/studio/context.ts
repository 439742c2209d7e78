import type { OpenDocument } from './document/open-document'
import type { StudioEvent } from './events'
import type { Jobs } from './jobs/runner'

/** What each page's methods are built from. */
export interface StudioContext {
  document: OpenDocument
  jobs: Jobs
  stateFolder: string
  emit(event: StudioEvent): void
}
