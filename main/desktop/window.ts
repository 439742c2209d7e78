import { join } from 'node:path'
import { BrowserWindow } from 'electron'
import type { DocumentState } from '../studio/events'
import { PAGE_URL } from './security'

export const ICON = join(__dirname, '../../resources/icon.png')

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
