/** The open profile as the window's frame shows it. */
export interface DocumentState {
  name: string
  /** Null until it is first saved. */
  path: string | null
  dirty: boolean
  /** What undo and redo would do, in words; null where there is nothing. */
  undo: string | null
  redo: string | null
  recent: string[]
}

export type StudioEvent = { type: 'document'; state: DocumentState }
