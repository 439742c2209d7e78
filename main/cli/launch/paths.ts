import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { UserError } from '../../errors'

/** The absolute paths that the studio is to open, the profile first. */
export function pathsToOpen(profile: string | undefined, files: string[]): string[] {
  const paths = (profile === undefined ? files : [profile, ...files]).map((file) => resolve(file))
  const missing = paths.find((path) => !existsSync(path))
  if (missing) throw new UserError(`${missing}: there is no such file. Check the name and the folder.`)
  return [...new Set(paths)]
}
