import type { ShellCommand } from '../../main/studio/bridge'
import { useMaps } from '../features/map/store'
import { writeReport } from '../features/report/write-report'
import { call } from '../lib/api'
import { openAnyFile, openPaths } from './open-files'
import { useProfile } from './profile-store'
import { useShell } from './store'

export type CommandName = Exclude<ShellCommand['name'], 'openPaths'>

const FIELDS = 'input:not([type=checkbox], [type=radio], [type=range]), textarea'
let typing = false
addEventListener('input', (event) => (typing = (event.target as Element).matches(FIELDS)))
addEventListener('change', () => (typing = false))
addEventListener('focusout', () => (typing = false))

const repairing = (): boolean => useShell().page === 'map' && useMaps().tab === 'document'

/** What undo and redo would do on the page that is showing, in words. */
export const history = (): Record<'undo' | 'redo', string | null> =>
  (repairing() ? useMaps() : useProfile()).state

export const savesMap = (): boolean => repairing() && useMaps().state.dirty

/** Undo belongs to a field while it holds text that the profile has not taken yet. */
async function travel(direction: 'undo' | 'redo'): Promise<void> {
  if (typing) document.execCommand(direction)
  else if (repairing()) await call(`map.${direction}`)
  else await call(`profile.${direction}`)
}

const COMMANDS: Record<CommandName, () => unknown> = {
  new: async () => {
    if (await useProfile().create()) useShell().showRobot('profile')
  },
  open: () => openAnyFile(),
  save: () => (savesMap() ? useMaps().save('document') : useProfile().save()),
  saveAs: () => useProfile().saveAs(),
  duplicate: () => useProfile().duplicate(),
  compare: () => useProfile().compare(),
  export: () => (useShell().exporting = useShell().page === 'filter' ? 'robot-localization' : 'diff-drive'),
  report: writeReport,
  undo: () => travel('undo'),
  redo: () => travel('redo'),
}

/** Runs what a native menu, the page's own menu or a shortcut asks for. */
export async function runCommand(command: ShellCommand): Promise<void> {
  if (command.name === 'openPaths') return openPaths(command.paths)
  // Leaving a field commits it, so that Save takes what is on screen.
  if (typing && command.name !== 'undo' && command.name !== 'redo')
    (document.activeElement as HTMLElement).blur()
  await COMMANDS[command.name]()
}

const MODIFIER = navigator.userAgent.includes('Mac') ? 'Cmd' : 'Ctrl'

/** As menus show them. These work on the desktop and in a browser. */
export const SHORTCUTS: Partial<Record<CommandName, string>> = {
  open: `${MODIFIER}+O`,
  save: `${MODIFIER}+S`,
  saveAs: `${MODIFIER}+Shift+S`,
  export: `${MODIFIER}+E`,
  undo: `${MODIFIER}+Z`,
  redo: navigator.userAgent.includes('Windows') ? 'Ctrl+Y' : `${MODIFIER}+Shift+Z`,
}

/** The shortcuts that native menus provide on the desktop. */
export function browserShortcut(event: KeyboardEvent): CommandName | undefined {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return undefined
  const keys: Record<string, CommandName | undefined> = event.shiftKey
    ? { s: 'saveAs', z: 'redo' }
    : { s: 'save', o: 'open', e: 'export', z: 'undo', y: 'redo' }
  return keys[event.key.toLowerCase()]
}
