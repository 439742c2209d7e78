import { createWriteStream } from 'node:fs'
import { mkdir, mkdtemp, rm } from 'node:fs/promises'
import { join } from 'node:path'
import type { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { UserError } from '../../errors'

/** Streams a dropped file into a folder of its own, so that it keeps its name and replaces nothing. */
export async function storeUpload(body: Readable, name: string, stateFolder: string): Promise<string> {
  if (/^\.{0,2}$|[/\\\0]/.test(name))
    throw new UserError(`“${name}” is not a plain file name. Rename the file.`)
  const uploads = join(stateFolder, 'uploads')
  await mkdir(uploads, { recursive: true })
  const folder = await mkdtemp(join(uploads, `${new Date().toISOString().slice(0, 10)}-`))
  const path = join(folder, name)
  try {
    await pipeline(body, createWriteStream(path, { flags: 'wx' }))
  } catch (error) {
    await rm(folder, { recursive: true, force: true })
    throw error
  }
  return path
}
