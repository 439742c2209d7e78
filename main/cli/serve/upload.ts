import { createWriteStream } from 'node:fs'
import { mkdir, mkdtemp, rm, rmdir } from 'node:fs/promises'
import { join } from 'node:path'
import type { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { UserError } from '../../errors'

/**
 * Streams a dropped file into a new folder, so that it keeps its name and replaces nothing. Files with the
 * same `drop` share the folder, as a map's YAML file and its image must.
 */
export async function storeUpload(
  body: Readable,
  name: string,
  stateFolder: string,
  drop: string | null = null,
): Promise<string> {
  if (/^\.{0,2}$|[/\\\0]/.test(name))
    throw new UserError(`“${name}” is not a plain file name. Rename the file.`)
  if (drop !== null && !/^[\w-]{1,64}$/.test(drop))
    throw new UserError(`“${drop}” cannot name a drop. Use letters, digits and hyphens.`)
  const shared = join(stateFolder, 'uploads', drop ?? '')
  await mkdir(shared, { recursive: true })
  const folder = drop ? shared : await mkdtemp(join(shared, `${new Date().toISOString().slice(0, 10)}-`))
  const path = join(folder, name)
  try {
    await pipeline(body, createWriteStream(path, { flags: 'wx' }))
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST')
      throw new UserError(`Two of the files are named “${name}”. Drop them one at a time.`)
    // There may be no such file, and the folder may hold others.
    await rm(path).catch(() => {})
    await rmdir(folder).catch(() => {})
    throw error
  }
  return path
}
