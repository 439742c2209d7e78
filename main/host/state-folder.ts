import { resolve } from 'node:path'
import envPaths from 'env-paths'

/** Where the desktop application and `serve` keep what is not in a profile. */
export function stateFolder(): string {
  return resolve(process.env.WHEELWRIGHT_HOME || envPaths('wheelwright', { suffix: '' }).data)
}
