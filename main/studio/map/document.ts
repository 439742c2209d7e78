import { basename, dirname } from 'node:path'
import { messageOf } from '../../errors'
import { toDense } from '../../estimation/mapping/tiled-map'
import type { TiledMap } from '../../estimation/mapping/types'
import { writeMap, type WrittenMap } from '../../io/formats/map/write'
import type { StudioContext } from '../context'
import { type MapDraft, openRecovery } from './recovery'
import { following } from './repair'
import type { Slots } from './slots'
import type { MapsState } from './types'

/** Shared by all the revisions of one map, so that undo does not take back a save. */
interface MapIdentity {
  name: string
  path: string | null
  saved: TiledMap | null
}

type Revision = { file: MapIdentity; map: TiledMap } | null

interface Step {
  label: string
  revision: Revision
}

type DocumentFacts = Pick<MapsState, 'path' | 'dirty' | 'undo' | 'redo'>

const UNDO_STEPS = 100
const RECOVERY_DELAY_MS = 1000

/** A rosbag2 recording is known by its folder. */
export const mapName = (path: string): string =>
  basename(path) === 'metadata.yaml' ? basename(dirname(path)) : basename(path).replace(/\.[^.]+$/, '')

export interface MapDocument {
  state(): DocumentFacts
  /** The same object whenever undo or redo comes back to it. */
  map(): TiledMap | null
  /** Unsaved work that makes way stays within reach of undo, and the user is told so. */
  replace(label: string, draft: MapDraft | null, saved?: boolean): void
  /** Changes with the same `stroke` are one step. */
  edit(label: string, change: (map: TiledMap) => TiledMap, stroke?: number): void
  undo(): void
  redo(): void
  save(path: string): Promise<WrittenMap>
  /** Gives the news of recovered work, if there is any. */
  restore(): string | null
}

/** The map under repair: its history, its file and its recovery copy. It fills the slot 'document'. */
export function openMapDocument(slots: Slots, { stateFolder, emit, onClose }: StudioContext): MapDocument {
  const recovery = openRecovery(stateFolder)
  const [undone, redone]: Step[][] = [[], []]
  let current: Revision = null
  let lastStroke: number | undefined
  let pendingCopy: NodeJS.Timeout | undefined

  const isDirty = (): boolean => current !== null && current.map !== current.file.saved

  function keepCopy(): void {
    clearTimeout(pendingCopy)
    pendingCopy = undefined
    try {
      recovery.keep(current && isDirty() ? { ...current.file, map: current.map } : null)
    } catch (error) {
      const message = `No recovery copy of the map could be kept (${messageOf(error)}). Save the map soon.`
      emit({ type: 'notice', level: 'warning', message })
    }
  }
  onClose(() => pendingCopy && keepCopy())

  function show(next: Revision): void {
    const shown = slots.get('document')?.map
    const continues = next?.file === current?.file && next?.map.bounds === current?.map.bounds
    const map = next && shown && continues ? following(shown, next.map) : next?.map
    slots.set('document', next && map ? { name: next.file.name, map } : null, continues)
    current = next
    pendingCopy ??= setTimeout(keepCopy, RECOVERY_DELAY_MS).unref()
  }

  function commit(label: string, next: Revision, stroke?: number): void {
    if (stroke === undefined || stroke !== lastStroke) undone.push({ label, revision: current })
    if (undone.length > UNDO_STEPS) undone.shift()
    lastStroke = stroke
    redone.length = 0
    show(next)
  }

  function replace(label: string, draft: MapDraft | null, saved = false): void {
    const displaced = isDirty() ? current?.file.name : undefined
    const next = draft && {
      file: { name: draft.name, path: draft.path, saved: saved ? draft.map : null },
      map: draft.map,
    }
    commit(label, next)
    if (displaced === undefined) undone.length = 0
    else
      emit({ type: 'notice', level: 'info', message: `“${displaced}” was not saved. Undo brings it back.` })
  }

  function edit(label: string, change: (map: TiledMap) => TiledMap, stroke?: number): void {
    slots.need('document')
    const { file, map } = current!
    const changed = change(map)
    if (changed !== map) commit(label, { file, map: changed }, stroke)
  }

  function travel(from: Step[], to: Step[]): void {
    const step = from.pop()
    if (!step) return
    to.push({ label: step.label, revision: current })
    lastStroke = undefined
    show(step.revision)
  }

  async function save(path: string): Promise<WrittenMap> {
    slots.need('document')
    const { file, map } = current!
    const written = await writeMap(path, toDense(map))
    Object.assign(file, { name: mapName(path), path, saved: map })
    lastStroke = undefined
    show(current)
    keepCopy()
    return written
  }

  function restore(): string | null {
    try {
      const draft = recovery.adopt()
      if (draft) replace('recover', draft)
      return draft && `The unsaved map “${draft.name}” was recovered. It is on the Map page.`
    } catch (error) {
      return `An unsaved map could not be looked for or recovered (${messageOf(error)}).`
    }
  }

  const state = (): DocumentFacts => ({
    path: current?.file.path ?? null,
    dirty: isDirty(),
    undo: undone.at(-1)?.label ?? null,
    redo: redone.at(-1)?.label ?? null,
  })

  const [undo, redo] = [() => travel(undone, redone), () => travel(redone, undone)]
  return { state, map: () => current?.map ?? null, replace, edit, undo, redo, save, restore }
}
