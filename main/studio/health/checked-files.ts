import { readdir, stat } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { messageOf } from '../../errors'
import type { Profile } from '../../profile/schema'
import type { Jobs } from '../jobs/runner'
import { healthSettings } from './settings'
import type { CheckedFile } from './types'

export interface CheckedFiles {
  list(): CheckedFile[]
  /** Queues those that have changed since their check, and resolves once they are queued. */
  check(paths: string[], again?: boolean): Promise<void>
  forget(paths: string[]): void
}

/** Sizes and times. A rosbag2 folder changes in its files, also where its metadata.yaml stands for it. */
async function versionOf(path: string): Promise<string> {
  const folder = path.endsWith('metadata.yaml') ? dirname(path) : path
  const inside = (await readdir(folder).catch(() => [])).map((name) => join(folder, name))
  const infos = await Promise.all([path, ...inside].map((file) => stat(file).catch(() => null)))
  return infos.map((info) => `${info?.size}@${info?.mtimeMs}`).join()
}

/** The files that were checked, one at a time in a worker, and what was found in each. */
export function createCheckedFiles(jobs: Jobs, profile: () => Profile, changed: () => void): CheckedFiles {
  const files = new Map<string, CheckedFile>()
  /** What each file's result is, or will be, a result of. */
  const versions = new Map<string, string>()
  let working = false
  const having = (status: CheckedFile['status']): CheckedFile[] =>
    [...files.values()].filter((file) => file.status === status)

  async function work(): Promise<void> {
    working = true
    for (let [file] = having('waiting'); file; [file] = having('waiting')) {
      const { path } = file
      file.status = 'checking'
      changed()
      const outcome = await jobs.run('health', { path, profile: profile() }).then(
        (result) => ({ status: result ? 'done' : 'cancelled', result, failure: null }),
        (error: unknown) => ({ status: 'failed', result: null, failure: messageOf(error) }),
      )
      // Any other status says that it was queued again, forgotten or cancelled meanwhile.
      if (file.status !== 'checking') continue
      Object.assign(file, outcome)
      if (outcome.status === 'failed') versions.delete(path)
      // A progress bar's Cancel ends the job directly, and means the whole queue.
      if (outcome.status === 'cancelled') cancel()
    }
    working = false
    changed()
  }

  function cancel(): void {
    for (const file of [...having('waiting'), ...having('checking')])
      Object.assign(file, { status: 'cancelled', result: null })
    jobs.cancel('health')
    changed()
  }

  async function check(paths: string[], again = false): Promise<void> {
    const settings = JSON.stringify(healthSettings(profile(), []))
    const current = await Promise.all(paths.map(async (path) => settings + (await versionOf(path))))
    paths.forEach((path, index) => {
      const file = files.get(path) ?? { path, status: 'waiting', result: null, failure: null }
      files.set(path, file)
      if (!again && versions.get(path) === current[index]) return
      versions.set(path, current[index])
      const running = file.status === 'checking'
      file.status = 'waiting'
      if (running) jobs.cancel('health')
    })
    changed()
    if (!working) void work()
  }

  return {
    list: () => [...files.values()].map((file) => ({ ...file })),
    check,
    forget(paths) {
      for (const path of paths) {
        const file = files.get(path)
        files.delete(path)
        versions.delete(path)
        if (file?.status !== 'checking') continue
        file.status = 'waiting'
        jobs.cancel('health')
      }
      changed()
    },
  }
}
