import { randomUUID } from 'node:crypto'
import { mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { readJson, writeJson } from '../../io/state-file'

const RECENT_FILES = 10

const draftSchema = z.object({ path: z.string().nullable(), text: z.string(), savedText: z.string() })
export type Draft = z.output<typeof draftSchema>

/** What the studio remembers between starts. Several studios may share one state folder. */
export interface Memory {
  recent(): string[]
  addRecent(path: string): void
  /** Keeps a copy of unsaved work, or with null drops it. */
  keepDraft(draft: Draft | null): void
  /** Takes over the unsaved work of a studio that is no longer running. */
  adoptDraft(): Draft | null
}

export function openMemory(stateFolder: string): Memory {
  const recentFile = join(stateFolder, 'recent.json')
  const draftFolder = join(stateFolder, 'unsaved')
  const draftFile = join(draftFolder, `${process.pid}-${randomUUID()}.json`)
  const recent = (): string[] => readJson(recentFile, z.array(z.string())) ?? []

  return {
    recent,
    addRecent: (path) =>
      writeJson(recentFile, [path, ...recent().filter((other) => other !== path)].slice(0, RECENT_FILES)),
    keepDraft: (draft) => (draft ? writeJson(draftFile, draft) : rmSync(draftFile, { force: true })),
    adoptDraft: () => {
      mkdirSync(draftFolder, { recursive: true })
      for (const name of readdirSync(draftFolder)) {
        if (!name.endsWith('.json') || isOtherLiveProcess(parseInt(name))) continue
        const draft = readJson(join(draftFolder, name), draftSchema)
        if (!draft) continue
        renameSync(join(draftFolder, name), draftFile)
        return draft
      }
      return null
    },
  }
}

function isOtherLiveProcess(pid: number): boolean {
  try {
    // In a container each start has the same id.
    return pid !== process.pid && process.kill(pid, 0)
  } catch {
    return false
  }
}
