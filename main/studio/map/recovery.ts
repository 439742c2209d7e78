import { join } from 'node:path'
import { deflateSync, inflateSync } from 'node:zlib'
import { z } from 'zod'
import { fromDense, toDense } from '../../estimation/mapping/tiled-map'
import { openMemory } from '../document/memory'
import type { NamedMap } from './slots'

export interface MapDraft extends NamedMap {
  /** Null until it is first saved. */
  path: string | null
}

const stored = z.object({
  name: z.string(),
  resolution: z.number().positive(),
  width: z.number().int(),
  height: z.number().int(),
  origin: z.object({ x: z.number(), y: z.number(), yaw: z.number() }),
  cells: z.base64(),
})

function encode({ name, map }: NamedMap): string {
  const { cells, ...shape } = toDense(map)
  return JSON.stringify({ name, ...shape, cells: deflateSync(cells, { level: 1 }).toString('base64') })
}

function decode(text: string): NamedMap {
  const { name, cells, ...shape } = stored.parse(JSON.parse(text))
  return {
    name,
    map: fromDense({ ...shape, cells: new Int8Array(inflateSync(Buffer.from(cells, 'base64'))) }),
  }
}

/** The copy of an unsaved map, kept as that of a profile is. */
export function openRecovery(stateFolder: string): {
  keep(draft: MapDraft | null): void
  adopt(): MapDraft | null
} {
  const memory = openMemory(join(stateFolder, 'maps'))
  return {
    keep: (draft) => memory.keepDraft(draft && { path: draft.path, text: encode(draft), savedText: '' }),
    adopt: () => {
      const draft = memory.adoptDraft()
      return draft && { ...decode(draft.text), path: draft.path }
    },
  }
}
