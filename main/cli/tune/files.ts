import { access, constants, mkdir, mkdtemp, rm, stat, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { UserError } from '../../errors'
import { fileError, writeFileAtomic } from '../../io/files'

export interface OutputFile {
  name: string
  text: string
}

async function checkReplaceable(path: string): Promise<void> {
  const old = await stat(path).catch(() => null)
  if (!old) return
  if (!old.isFile())
    throw new UserError(`Cannot write ${path}: it is a folder or a device. Give --out another folder.`)
  await access(path, constants.W_OK).catch((error) => Promise.reject(fileError(error, 'write', path)))
}

/** The files belong together, so a trial finds a full disk or a locked file before the first is replaced. */
export async function writeTogether(folder: string, files: OutputFile[]): Promise<void> {
  if ((await stat(folder).catch(() => null))?.isDirectory() === false)
    throw new UserError(`Cannot write into ${folder}: it is a file. Give --out a folder.`)
  let created: string | undefined
  try {
    created = await mkdir(folder, { recursive: true })
    for (const { name } of files) await checkReplaceable(join(folder, name))
    const trial = await mkdtemp(join(folder, '.trial-'))
    try {
      for (const { name, text } of files) await writeFile(join(trial, name), text)
    } finally {
      await rm(trial, { recursive: true })
    }
    for (const { name, text } of files) await writeFileAtomic(join(folder, name), text)
  } catch (error) {
    if (created) await rm(created, { recursive: true, force: true })
    throw fileError(error, 'write', folder)
  }
}
