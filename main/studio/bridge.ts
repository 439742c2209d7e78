import type { StudioEvent } from './events'

/** The answer to a call. A failure carries a message that is fit to show. */
export type Reply<T = unknown> = { ok: true; value: T } | { ok: false; error: string }

/** What a menu, or the system, asks the page to do. */
export type ShellCommand =
  | {
      name:
        'new' | 'open' | 'save' | 'saveAs' | 'duplicate' | 'compare' | 'export' | 'report' | 'undo' | 'redo'
    }
  | { name: 'openPaths'; paths: string[] }

export interface PickRequest {
  mode: 'open' | 'openMany' | 'save'
  title: string
  /** Without dots; none means any file. */
  extensions: string[]
  suggestedName?: string
}

/** The page's way to the main process: Electron IPC, or the WebSocket of `wheelwright serve`. */
export interface Bridge {
  call(method: string, input: unknown): Promise<Reply>
  subscribe(listener: (event: StudioEvent) => void): () => void
  /**
   * A path at which the studio can read a dropped file. A browser uploads the file for that, and
   * files with the same `drop` end up side by side.
   */
  pathOf(file: File, drop?: string): Promise<string>
  /** In the desktop application only. */
  desktop?: {
    /** A native dialog; no paths where it was cancelled. */
    pick(request: PickRequest): Promise<string[]>
    onCommand(listener: (command: ShellCommand) => void): () => void
  }
  /** In a browser only: whether the server can be reached. */
  onConnection?(listener: (connected: boolean) => void): () => void
}
