import { readdir, stat } from 'node:fs/promises'
import { dirname, extname, join, resolve, sep } from 'node:path'
import { z } from 'zod'
import { messageOf, UserError } from '../errors'
import { isImagePath, isMapYaml, isYamlPath, mapYamlFor } from '../io/formats/map/settings'
import { MEGABYTE, readText } from '../io/formats/text'
import { readYamlText } from '../io/formats/yaml'
import { isRecording } from '../io/recording/open'
import { isFilterFile } from '../profile/filter/import'
import { isTagFile, isTagTable } from '../profile/tags/import'
import type { StudioContext } from './context'
import { filePath, method } from './method'

export type FileKind = 'profile' | 'run-table' | 'recording' | 'filter' | 'map' | 'tags'

export interface FileEntry {
  name: string
  path: string
  folder: boolean
}

const TABLE_EXTENSIONS = ['.csv', '.tsv', '.txt']
const FOLDER_DEPTH = 4

async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => null))?.isDirectory() ?? false
}

async function listFolder(folder: string): Promise<FileEntry[]> {
  const names = await readdir(folder).catch((error: unknown) => {
    throw new UserError(`Cannot list ${folder}: ${messageOf(error)}`)
  })
  const entries = await Promise.all(
    names
      .filter((name) => !name.startsWith('.'))
      .map(async (name) => ({ name, path: join(folder, name), folder: await isFolder(join(folder, name)) })),
  )
  return entries.sort(
    (a, b) => Number(b.folder) - Number(a.folder) || a.name.localeCompare(b.name, 'en', { numeric: true }),
  )
}

/** One that cannot be read counts as a profile, whose reader then says what is wrong with it. */
async function yamlKind(path: string): Promise<FileKind> {
  const text = await readYamlText(path).catch(() => '')
  if (isMapYaml(text)) return 'map'
  if (isFilterFile(text)) return 'filter'
  return isTagFile(text) ? 'tags' : 'profile'
}

async function tableKind(path: string): Promise<FileKind | null> {
  if (!TABLE_EXTENSIONS.includes(extname(path).toLowerCase())) return null
  return isTagTable(await readText(path, { maxBytes: MEGABYTE }).catch(() => '')) ? 'tags' : 'run-table'
}

/** What a dropped path holds. A folder stands for the runs in it; the kind of an unknown file is null. */
export async function identify(path: string, depth = 0): Promise<{ path: string; kind: FileKind | null }[]> {
  if (await isRecording(path)) return [{ path, kind: 'recording' }]
  // The map's reader says what is wrong with an image that no YAML names.
  if (isImagePath(path)) return [{ path: await mapYamlFor(path).catch(() => path), kind: 'map' }]
  if (isYamlPath(path)) return [{ path, kind: await yamlKind(path) }]
  if (!(await isFolder(path))) return [{ path, kind: await tableKind(path) }]
  const entries = depth < FOLDER_DEPTH ? await listFolder(path) : []
  const found = (await Promise.all(entries.map((entry) => identify(entry.path, depth + 1)))).flat()
  const runs = found.filter((file) => file.kind === 'run-table' && !/\.txt$/i.test(file.path))
  return runs.length > 0 ? runs : [{ path, kind: null }]
}

export function fileMethods({ document }: StudioContext) {
  return {
    /** For the page's own file dialog, which shows the files of the computer that runs the studio. */
    'files.list': method(z.object({ folder: filePath.optional() }), async (input) => {
      const folder = resolve(input.folder ?? document.folder())
      return { folder, parent: dirname(folder), separator: sep, entries: await listFolder(folder) }
    }),
    /** A name as typed in that dialog. */
    'files.resolve': method(z.object({ folder: filePath, name: filePath }), async ({ folder, name }) => {
      const path = resolve(folder, name)
      const found = await stat(path).catch(() => null)
      return { path, exists: found !== null, folder: found?.isDirectory() ?? false }
    }),
    'files.identify': method(z.object({ paths: z.array(filePath) }), async ({ paths }) =>
      (await Promise.all(paths.map((path) => identify(resolve(path))))).flat(),
    ),
  }
}
