import { type BrowserWindow, dialog } from 'electron'
import type { Studio } from '../studio/studio'

/** A page that dies twice within this time would do so for ever, so the user is asked. */
const CRASH_LOOP_MS = 10_000

/** The profile and the recording live in the main process, so a fresh page finds them as they were. */
export function reloadAfterCrash(window: BrowserWindow, studio: Studio): void {
  let lastCrash = -Infinity
  window.webContents.on('render-process-gone', async (_event, { reason }) => {
    if (reason === 'clean-exit') return
    const safe = `Your changes are kept${studio.recording() ? ', and the recording is still running' : ''}.`
    if (Date.now() - lastCrash < CRASH_LOOP_MS) {
      const { response } = await dialog.showMessageBox(window, {
        type: 'error',
        message: `The window stopped again (${reason}).`,
        detail: `${safe} If this keeps happening, use “wheelwright serve” and a browser.`,
        buttons: ['Reload', 'Close'],
      })
      // Where the user then cancels the closing, the window needs a page all the same.
      if (response === 1) window.close()
    } else studio.leaveNotice(`The window stopped (${reason}) and was opened again. ${safe}`)
    lastCrash = Date.now()
    // Chromium cannot start a navigation from inside its notice of the crash.
    setImmediate(() => window.isDestroyed() || window.webContents.reload())
  })
}
