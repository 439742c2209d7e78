import { existsSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { messageOf, UserError } from '../../errors'
import type { Profile } from '../../profile/schema'
import {
  editProfile,
  moveProfile,
  newProfile,
  parseProfile,
  readProfile,
  writeProfile,
  type ProfileDocument,
  type ProfileEdit,
} from '../../profile/store'
import type { DocumentState, StudioEvent } from '../events'
import { openMemory } from './memory'

const UNDO_STEPS = 200

/** The profile that the studio has open. It lives in the main process, so a crashed page loses nothing. */
export interface OpenDocument {
  state(): DocumentState
  profile(): Profile
  /** The folder that the profile's relative paths start from. */
  folder(): string
  /** `label` completes "Undo …". */
  edit(label: string, edits: ProfileEdit[]): void
  undo(): void
  redo(): void
  create(edits?: ProfileEdit[]): void
  /** Writes a copy, unsaved changes included, and opens it. */
  duplicate(path: string): Promise<void>
  open(path: string): Promise<void>
  save(path?: string): Promise<void>
  discard(): void
  /** Brings back unsaved work, or else the last profile. Gives what the user should be told of that. */
  restore(): Promise<string | null>
}

interface Step {
  label: string
  document: ProfileDocument
}

export function openDocument(stateFolder: string, emit: (event: StudioEvent) => void): OpenDocument {
  const memory = openMemory(stateFolder)
  let current = newProfile()
  let savedText = current.text
  let path: string | null = null
  let past: Step[] = []
  let future: Step[] = []
  let memoryFailed = false

  const state = (): DocumentState => ({
    name: current.profile.name,
    path,
    dirty: current.text !== savedText,
    undo: past.at(-1)?.label ?? null,
    redo: future.at(-1)?.label ?? null,
    recent: memory.recent(),
    profile: current.profile,
  })

  function changed(recentPath?: string): void {
    try {
      memory.keepDraft(current.text === savedText ? null : { path, text: current.text, savedText })
      if (recentPath) memory.addRecent(recentPath)
      memoryFailed = false
    } catch (error) {
      const message = `No recovery copy can be kept in ${stateFolder} (${messageOf(error)}). Save often.`
      if (!memoryFailed) emit({ type: 'notice', level: 'warning', message })
      memoryFailed = true
    }
    emit({ type: 'document', state: state() })
  }

  function replace(document: ProfileDocument, newPath: string | null, newSavedText = document.text): void {
    current = document
    path = newPath
    savedText = newSavedText
    past = []
    future = []
    changed(newPath ?? undefined)
  }

  function travel(from: Step[], to: Step[]): void {
    const step = from.pop()
    if (!step) return
    to.push({ label: step.label, document: current })
    current = step.document
    changed()
  }

  async function refuseIfChangedOnDisk(file: string): Promise<void> {
    if (!existsSync(file)) return
    const onDisk = await readProfile(file)
    if (onDisk.text === savedText) return
    throw new UserError(
      `${file} was changed by another program since it was opened. Use Save as to keep both, or open it again.`,
    )
  }

  async function save(target?: string): Promise<void> {
    const file = target ?? path
    if (!file) throw new UserError('This profile has no file yet. Use Save as.')
    if (!target) await refuseIfChangedOnDisk(file)
    const from = path
    const moved = (document: ProfileDocument): ProfileDocument =>
      file === from ? document : moveProfile(document, from, file)
    const written = moved(current)
    await writeProfile(file, written)
    // Edits may have come in during the write, and older steps hold paths relative to the old folder.
    current = moved(current)
    for (const step of [...past, ...future]) step.document = moved(step.document)
    path = file
    savedText = written.text
    changed(file)
  }

  async function restore(): Promise<string | null> {
    try {
      const draft = memory.adoptDraft()
      if (draft) {
        replace(parseProfile(draft.text, draft.path ?? 'the recovery copy'), draft.path, draft.savedText)
        return `Unsaved changes to ${draft.path ? basename(draft.path) : current.profile.name} were recovered.`
      }
      const [last] = memory.recent()
      if (last && existsSync(last)) replace(await readProfile(last), last)
      return null
    } catch (error) {
      return `The last profile could not be reopened. ${messageOf(error)}`
    }
  }

  return {
    state,
    save,
    restore,
    profile: () => current.profile,
    folder: () => (path ? dirname(path) : process.cwd()),
    edit: (label, edits) => {
      const next = editProfile(current, edits)
      if (next.text === current.text) return
      past = [...past.slice(1 - UNDO_STEPS), { label, document: current }]
      future = []
      current = next
      changed()
    },
    undo: () => travel(past, future),
    redo: () => travel(future, past),
    create: (edits = []) => replace(editProfile(newProfile(), edits), null),
    duplicate: async (file) => {
      if (file === path) throw new UserError(`${file} is this profile. Choose another name for the copy.`)
      const name = { path: ['name'], value: `${current.profile.name} copy` }
      const copy = editProfile(moveProfile(current, path, file), [name])
      await writeProfile(file, copy)
      replace(copy, file)
    },
    open: async (file) => replace(await readProfile(file), file),
    discard: () => replace(savedText ? parseProfile(savedText, path ?? 'profile') : newProfile(), path),
  }
}
