import { basename } from 'node:path'
import { app, type BrowserWindow, dialog } from 'electron'
import { onStopSignal } from '../host/signals'
import type { Studio } from '../studio/studio'
import { pickPaths } from './dialogs'

const BUTTONS = ['Save', 'Don’t save', 'Cancel'] as const

/** However the application ends, the recording is completed and the recovery copies are written first. */
export function closeBeforeExit(studio: Studio): void {
  let closing: Promise<void> | undefined
  const exit = (): void => void (closing ??= studio.close().finally(() => app.exit(0)))
  // Quit in the menu does not raise window-all-closed.
  app.on('will-quit', (event) => {
    event.preventDefault()
    exit()
  })
  app.on('window-all-closed', exit)
  // Nobody may be there to answer a question. Chromium's own handler would die at a second signal.
  onStopSignal(exit)
}

/** Keeps the window open until a recording may end, and unsaved changes have been saved or given up. */
export function guardClose(window: BrowserWindow, studio: Studio): void {
  const settle = async (): Promise<boolean> =>
    (await mayEndRecording(window, studio)) && (!studio.document().dirty || settleChanges(window, studio))
  let asking = false
  window.on('close', async (event) => {
    if (!studio.document().dirty && !studio.recording()) return
    event.preventDefault()
    if (asking) return
    asking = true
    if (await settle().finally(() => (asking = false))) window.destroy()
  })
}

async function mayEndRecording(window: BrowserWindow, studio: Studio): Promise<boolean> {
  const path = studio.recording()
  if (!path) return true
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: 'End the recording and close?',
    detail: `${basename(path)} will be closed and kept.`,
    buttons: ['End it', 'Cancel'],
    defaultId: 1,
    cancelId: 1,
    noLink: true,
  })
  return response === 0
}

async function settleChanges(window: BrowserWindow, studio: Studio): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: `Save the changes to “${studio.document().name}”?`,
    detail: 'They will be lost if you don’t save them.',
    buttons: [...BUTTONS],
    defaultId: BUTTONS.indexOf('Save'),
    cancelId: BUTTONS.indexOf('Cancel'),
    noLink: true,
  })
  if (BUTTONS[response] === 'Save') return save(window, studio)
  if (BUTTONS[response] === 'Cancel') return false
  await studio.call('profile.discard', undefined)
  return true
}

async function save(window: BrowserWindow, studio: Studio): Promise<boolean> {
  const { name, path: ownPath } = studio.document()
  let input = {}
  if (ownPath === null) {
    const suggestedName = `${name.replace(/[\\/:*?"<>|]/g, '-')}.yaml`
    const [path] = await pickPaths(window, {
      mode: 'save',
      title: 'Save profile',
      extensions: ['yaml', 'yml'],
      suggestedName,
    })
    if (!path) return false
    input = { path }
  }
  const reply = await studio.call('profile.save', input)
  if (!reply.ok) {
    await dialog.showMessageBox(window, {
      type: 'error',
      message: 'The profile was not saved.',
      detail: reply.error,
      buttons: ['OK'],
    })
  }
  return reply.ok
}
