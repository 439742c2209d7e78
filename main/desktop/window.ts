import { join } from 'node:path'
import { BrowserWindow, dialog } from 'electron'
import type { DocumentState } from '../studio/events'
import { PAGE_URL } from './security'

export const ICON = join(__dirname, '../../resources/icon.png')

/** A page that dies twice within this time would do so for ever, so the user is asked. */
const CRASH_LOOP_MS = 10_000

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    width: 1366,
    height: 768,
    minWidth: 1000,
    minHeight: 640,
    show: false,
    icon: ICON,
    webPreferences: {
      preload: join(__dirname, '../preload/index.js'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  window.on('page-title-updated', (event) => event.preventDefault())
  reloadAfterCrash(window)
  return window
}

export async function loadPage(window: BrowserWindow): Promise<void> {
  await window.loadURL(PAGE_URL)
  window.show()
}

export function showDocument(window: BrowserWindow, { name, path, dirty }: DocumentState): void {
  window.setTitle(`${dirty ? '• ' : ''}${name} – Wheelwright`)
  if (process.platform !== 'darwin') return
  window.setDocumentEdited(dirty)
  window.setRepresentedFilename(path ?? '')
}

/** The profile lives in the main process, so a fresh page finds it as it was. */
function reloadAfterCrash(window: BrowserWindow): void {
  let lastCrash = -Infinity
  window.webContents.on('render-process-gone', async (_event, { reason }) => {
    if (reason === 'clean-exit') return
    const looping = Date.now() - lastCrash < CRASH_LOOP_MS
    lastCrash = Date.now()
    if (looping) {
      const { response } = await dialog.showMessageBox(window, {
        type: 'error',
        message: `The window stopped again (${reason}).`,
        detail: 'The open profile is safe. If this keeps happening, use “wheelwright serve” and a browser.',
        buttons: ['Reload', 'Close'],
      })
      if (response === 1) return window.close()
    }
    // Chromium cannot start a navigation from inside its notice of the crash.
    setImmediate(() => window.isDestroyed() || window.webContents.reload())
  })
}
