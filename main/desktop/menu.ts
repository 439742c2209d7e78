import { join } from 'node:path'
import { app, Menu, type MenuItemConstructorOptions as Item, shell } from 'electron'
import type { ShellCommand } from '../studio/bridge'
import type { DocumentState } from '../studio/events'
import { ICON } from './window'

type PlainCommand = Exclude<ShellCommand['name'], 'openPaths'>

const MAC = process.platform === 'darwin'
const SEPARATOR: Item = { type: 'separator' }

/** A single & would mark a mnemonic, and vanish. */
const literal = (text: string): string => text.replaceAll('&', '&&')

export function showMenu(document: DocumentState, send: (command: ShellCommand) => void): void {
  const command = (name: PlainCommand, label: string, accelerator?: string): Item => ({
    id: name,
    label,
    accelerator,
    click: () => send({ name }),
  })
  const history = (name: 'undo' | 'redo', verb: string, accelerator: string): Item => ({
    ...command(name, literal(`${verb} ${document[name] ?? ''}`.trim()), accelerator),
    // On macOS a text field gets these keys only through the menu.
    enabled: MAC || document[name] !== null,
  })
  const recent = document.recent.map((path): Item => ({
    label: literal(path),
    click: () => send({ name: 'openPaths', paths: [path] }),
  }))
  const file: Item[] = [
    command('new', 'New profile', 'CmdOrCtrl+N'),
    command('open', 'Open…', 'CmdOrCtrl+O'),
    { id: 'recent', label: 'Open recent', enabled: recent.length > 0, submenu: recent },
    SEPARATOR,
    command('save', 'Save', 'CmdOrCtrl+S'),
    command('saveAs', 'Save as…', 'CmdOrCtrl+Shift+S'),
    command('duplicate', 'Duplicate'),
    SEPARATOR,
    command('compare', 'Compare with…'),
    command('export', 'Export…', 'CmdOrCtrl+E'),
    command('report', 'Report…'),
    SEPARATOR,
    { role: MAC ? 'close' : 'quit' },
  ]
  const edit: Item[] = [
    history('undo', 'Undo', 'CmdOrCtrl+Z'),
    history('redo', 'Redo', process.platform === 'win32' ? 'Ctrl+Y' : 'CmdOrCtrl+Shift+Z'),
    SEPARATOR,
    { role: 'cut' },
    { role: 'copy' },
    { role: 'paste' },
    { role: 'selectAll' },
  ]
  const view: Item[] = [
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'resetZoom' },
    SEPARATOR,
    { role: 'togglefullscreen' },
  ]
  const help: Item[] = [
    { label: 'Manual', click: () => void shell.openPath(join(__dirname, '../../docs')) },
    { label: 'About Wheelwright', click: showAbout },
  ]
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(MAC ? [{ role: 'appMenu' } as const] : []),
      { label: '&File', submenu: file },
      { label: '&Edit', submenu: edit },
      { label: '&View', submenu: view },
      { label: '&Help', role: 'help', submenu: help },
    ]),
  )
}

function showAbout(): void {
  app.setAboutPanelOptions({
    applicationName: 'Wheelwright',
    applicationVersion: app.getVersion(),
    copyright: 'The Wheelwright authors, MIT licence',
    iconPath: ICON,
  })
  app.showAboutPanel()
}
