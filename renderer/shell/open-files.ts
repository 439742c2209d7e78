import type { FileKind } from '../../main/studio/files'
import { useFilter } from '../features/filter/store'
import { useMaps } from '../features/map/store'
import { useTags } from '../features/tags/store'
import { useWheels } from '../features/wheels/store'
import { call, onEvent } from '../lib/api'
import { fileName } from '../../main/text/format'
import { useProfile } from './profile-store'
import { pickFiles } from './prompts'
import { useSession } from './session-store'
import { useShell } from './store'

export const RECORDING_EXTENSIONS = ['mcap', 'db3', 'bag', 'zstd', 'log', 'clf', 'gz', 'yaml']

/** Shows the map if the replay has a laser, which the session's next view tells. */
function showReplay(): void {
  const stop = onEvent('session', ({ view }) => {
    stop()
    if (view?.roles.scan) useMaps().show('live')
    else useShell().showRobot('connection')
  })
}

async function openRecording([path]: string[]): Promise<void> {
  const shell = useShell()
  if (shell.page === 'wheels') useWheels().importRecording(path)
  else if (shell.page === 'filter') await useFilter().choose(path)
  else if (shell.page === 'tags') await useTags().choose(path)
  else if (await useSession().connect({ kind: 'replay', path })) showReplay()
}

/** In this order, so that a profile dropped with its runs is open before they are added. */
const OPENERS: Record<FileKind, (paths: string[]) => unknown> = {
  profile: ([path]) => useProfile().open(path),
  'run-table': (paths) => useWheels().importFiles(paths),
  filter: ([path]) => useFilter().importConfig(path),
  tags: (paths) => useTags().importFiles(paths),
  map: ([path]) => useMaps().open(path),
  recording: openRecording,
}

/** Takes files from a drop, a dialog or the command line to the page that uses them. */
export async function openPaths(paths: string[]): Promise<void> {
  const files = await call('files.identify', { paths })
  const unknown = files.filter(({ kind }) => kind === null).map(({ path }) => fileName(path))
  if (unknown.length > 0) {
    useShell().notify(
      'error',
      `Cannot open ${unknown.join(', ')}. Wheelwright reads profiles, maps, filter configurations and lists of tags (.yaml), run tables (.csv) and recordings (MCAP, rosbag2, .bag, CARMEN).`,
    )
  }
  for (const [kind, open] of Object.entries(OPENERS)) {
    const ofKind = files.filter((file) => file.kind === kind).map(({ path }) => path)
    if (ofKind.length > 0) await open(ofKind)
  }
}

export async function openAnyFile(): Promise<void> {
  await openPaths(await pickFiles({ mode: 'openMany', title: 'Open files', extensions: [] }))
}
