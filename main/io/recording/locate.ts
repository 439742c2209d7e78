import { readdir, stat } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { UserError } from '../../errors'
import { LIMITS } from '../../limits'
import { BAG_MAGIC } from './bag'
import { ByteFile } from './byte-file'
import { isCarmen } from './carmen'
import { isZstd } from './compression'
import { SQLITE_MAGIC } from './db3'
import { MCAP_MAGIC } from './mcap'

export type Content = 'mcap' | 'db3' | 'bag' | 'zstd' | 'metadata' | 'carmen'

/** Enough of a file to tell what it is. */
export const HEAD_BYTES = 16_384

const STORAGE = /\.(mcap|db3)(\.zstd?)?$/i

export function contentOf(head: Buffer): Content | null {
  const text = head.toString('latin1')
  if (text.startsWith(MCAP_MAGIC)) return 'mcap'
  if (text.startsWith(SQLITE_MAGIC)) return 'db3'
  if (text.startsWith(BAG_MAGIC)) return 'bag'
  if (isZstd(head)) return 'zstd'
  if (/^(\xef\xbb\xbf)?rosbag2_bagfile_information:/m.test(text)) return 'metadata'
  return isCarmen(head) ? 'carmen' : null
}

/** Refuses a pipe or a device, which would block or never end. */
export async function readHead(path: string, length = HEAD_BYTES): Promise<Buffer> {
  if (!(await stat(path)).isFile())
    throw new UserError(`Cannot read ${path}: it is not an ordinary file. Name a recording.`)
  const file = new ByteFile(path)
  try {
    return file.read(0, length)
  } finally {
    file.close()
  }
}

/** The files that metadata.yaml names. Old versions put the folder's name before each. */
async function listedFiles(metadata: string, warnings: string[]): Promise<string[]> {
  try {
    const text = (await readHead(metadata, LIMITS.yamlBytes)).toString()
    const { parseYaml, valueAt } = await import('../formats/yaml')
    const { value } = parseYaml(text, basename(metadata))
    const paths = valueAt(value, ['rosbag2_bagfile_information', 'relative_file_paths']) as string[]
    return paths.map((path) => basename(path.replaceAll('\\', '/')))
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT')
      warnings.push(
        `${metadata} cannot be read, so every storage file beside it is used.${error instanceof UserError ? ` ${error.message}` : ''}`,
      )
    return []
  }
}

/** The storage files in a folder, in the order of their numbers. A file and its compressed copy count once. */
async function storageNames(folder: string): Promise<string[]> {
  const names = (await readdir(folder)).filter((name) => STORAGE.test(name) && !name.startsWith('.'))
  const present = new Set(names)
  return names
    .filter((name) => plainName(name) === name || !present.has(plainName(name)))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
}

function plainName(name: string): string {
  return name.replace(/\.zstd?$/i, '')
}

/** The files of a rosbag2 recording, given its folder or its metadata file. */
export async function rosbag2Files(path: string, isFolder: boolean, warnings: string[]): Promise<string[]> {
  const folder = isFolder ? path : dirname(path)
  const listed = (await listedFiles(isFolder ? join(path, 'metadata.yaml') : path, warnings)).map(plainName)
  const present = await storageNames(folder)
  const named = present.filter((name) => listed.includes(plainName(name)))
  const used = named.length > 0 ? named : present
  if (used.length === 0) {
    const bags = (await readdir(folder)).filter((name) => name.endsWith('.bag'))
    if (bags.length === 1) return [join(folder, bags[0])]
    const advice =
      bags.length > 0
        ? `Name one of its ROS 1 bags: ${bags.join(', ')}`
        : 'Name a recording, or the folder that rosbag2 wrote'
    throw new UserError(`Cannot read ${path}: the folder has no .mcap or .db3 file. ${advice}.`)
  }
  if (
    named.length === 0 &&
    new Set(used.map((name) => name.replace(STORAGE, '').replace(/_\d+$/, ''))).size > 1
  )
    throw new UserError(`Cannot read ${path}: it holds several recordings. Name one of: ${used.join(', ')}.`)
  for (const name of listed)
    if (!used.some((found) => plainName(found) === name))
      warnings.push(`${join(folder, name)} is listed in metadata.yaml but is missing.`)
  for (const name of present)
    if (!used.includes(name))
      warnings.push(`${join(folder, name)} is not listed in metadata.yaml and is left out.`)
  return used.map((name) => join(folder, name))
}
