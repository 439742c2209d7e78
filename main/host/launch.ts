/** The command line passes this switch to Electron, and waits to read it back once the window is up. */
export const ANNOUNCE_READY = '--wheelwright-ready'
