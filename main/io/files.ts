import { randomBytes } from 'node:crypto'
import type { Stats } from 'node:fs'
import {
  access,
  constants,
  copyFile,
  open,
  readlink,
  realpath,
  rename,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises'
import { basename, dirname, join, resolve } from 'node:path'
import { messageOf, UserError } from '../errors'

const NO_PERMISSION = 'permission is denied. Check its permissions, or use another place'
const REASONS: Record<string, string> = {
  EACCES: NO_PERMISSION,
  EPERM: NO_PERMISSION,
  EISDIR: 'it is a folder. Name a file',
  ENOTDIR: 'a part of its path is not a folder. Check the path',
  ENOSPC: 'the disk is full. Free some space and try again',
  EDQUOT: 'the disk quota is used up. Free some space and try again',
  EROFS: 'the disk is read-only. Use another place',
  EBUSY: 'another program has it open. Close it there and try again',
  ELOOP: 'its links go round in a circle. Check the path',
  ENAMETOOLONG: 'its name is too long. Use a shorter one',
}

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? ''
}

/** A failure of the file system, in words for the user. */
export function fileError(error: unknown, action: 'read' | 'write', path: string): UserError {
  if (error instanceof UserError) return error
  const absent =
    action === 'read' ? 'there is no such file. Check the path' : 'its folder does not exist. Create it'
  const reason = codeOf(error) === 'ENOENT' ? absent : (REASONS[codeOf(error)] ?? messageOf(error))
  return new UserError(`Cannot ${action} ${path}: ${reason}.`, { cause: error })
}

/** Whether writing to this path would replace anything. */
export async function hasContent(path: string): Promise<boolean> {
  const info = await stat(path).catch(() => null)
  return info !== null && info.isFile() && info.size > 0
}

export async function isSameFile(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all([a, b].map((path) => realpath(path).catch(() => resolve(path))))
  return first === second
}

/** Where a path leads, even if the file at the end of its links is yet to be made. */
async function followLinks(path: string): Promise<string> {
  try {
    return await realpath(path)
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error
    const link = await readlink(path).catch(() => null)
    return link === null ? path : followLinks(resolve(await realpath(dirname(path)), link))
  }
}

/** An iterable is written as it comes, which keeps a long file out of memory. */
export type FileData =
  string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>

/** Leaves either the old file or the whole new one, whenever the power fails. */
export function writeFileAtomic(path: string, data: FileData): Promise<void> {
  return writeFilesAtomic([{ path, data }])
}

/** For files that belong together: none is replaced until all are on disk, and a failure puts the old ones back. */
export async function writeFilesAtomic(files: { path: string; data: FileData }[]): Promise<void> {
  const staged: { path: string; target: string; fresh: string; backup: string | null }[] = []
  const scratch: string[] = []
  const scratchBeside = (target: string): string => {
    const name = `.${basename(target).slice(0, 40)}.${randomBytes(6).toString('hex')}.tmp`
    scratch.push(join(dirname(target), name))
    return join(dirname(target), name)
  }
  let [current, replaced] = ['', 0]
  try {
    for (const { path, data } of files) {
      current = path
      const target = await followLinks(path)
      const old = await replaceable(target, path)
      const fresh = scratchBeside(target)
      await writeSynced(fresh, data, old)
      const backup = old && staged.length < files.length - 1 ? scratchBeside(target) : null
      if (backup) await copyFile(target, backup)
      staged.push({ path, target, fresh, backup })
    }
    for (const { path, target, fresh } of staged) {
      current = path
      await rename(fresh, target)
      replaced++
    }
    for (const folder of new Set(staged.map(({ target }) => dirname(target)))) await syncFolder(folder)
  } catch (error) {
    const undone = staged.slice(0, replaced)
    await Promise.allSettled(
      undone.map(({ target, backup }) => (backup ? rename(backup, target) : rm(target))),
    )
    throw fileError(error, 'write', current)
  } finally {
    await Promise.allSettled(scratch.map((path) => rm(path, { force: true })))
  }
}

/** The file that is there now, if any. */
async function replaceable(target: string, path: string): Promise<Stats | null> {
  const old = await stat(target).catch(() => null)
  if (old && !old.isFile())
    throw new UserError(`Cannot write ${path}: it is a folder or a device. Name a file.`)
  // A rename would replace a read-only file without complaint.
  if (old) await access(target, constants.W_OK)
  return old
}

async function writeSynced(path: string, data: FileData, like: Stats | null): Promise<void> {
  const file = await open(path, 'wx', like?.mode)
  try {
    await writeFile(file, data)
    // Not every file system has owners and modes, and only root may give a file away.
    if (like) await Promise.allSettled([file.chown(like.uid, like.gid), file.chmod(like.mode)])
    await file.sync()
  } finally {
    await file.close()
  }
}

/** Makes a rename last. Windows cannot sync a folder, and does not need to. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r').catch(() => null)
  await folder?.sync().catch(() => undefined)
  await folder?.close()
}
