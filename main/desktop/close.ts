import { type BrowserWindow, dialog } from 'electron'
import type { Studio } from '../studio/studio'
import { pickPaths } from './dialogs'

const BUTTONS = ['Save', 'Don’t save', 'Cancel'] as const

/** Keeps the window open until unsaved changes have been saved or given up. */
export function guardClose(window: BrowserWindow, studio: Studio): void {
  let asking = false
  window.on('close', async (event) => {
    if (!studio.document().dirty) return
    event.preventDefault()
    if (asking) return
    asking = true
    const settled = await settleChanges(window, studio).finally(() => (asking = false))
    if (settled) window.destroy()
  })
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
