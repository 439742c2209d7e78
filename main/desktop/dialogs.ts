import { type BrowserWindow, dialog } from 'electron'
import type { PickRequest } from '../studio/bridge'

/** A native file dialog; no paths where it was cancelled. */
export async function pickPaths(window: BrowserWindow, request: PickRequest): Promise<string[]> {
  const { mode, title, extensions, suggestedName } = request
  const kinds = extensions.map((extension) => `.${extension}`).join(', ')
  const filters =
    extensions.length > 0
      ? [
          { name: kinds, extensions },
          { name: 'All files', extensions: ['*'] },
        ]
      : []
  const options = { title, filters, ...(suggestedName && { defaultPath: suggestedName }) }
  if (mode === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      ...options,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    })
    return canceled || !filePath ? [] : [filePath]
  }
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    ...options,
    properties: mode === 'openMany' ? ['openFile', 'multiSelections'] : ['openFile'],
  })
  return canceled ? [] : filePaths
}
