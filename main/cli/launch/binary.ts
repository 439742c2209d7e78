import { execFile } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'

const DOWNLOAD_LIMIT_MS = 300_000
const ERASE_LINE = '\r\x1b[K'

function electronPackage(root: string): string | null {
  try {
    return dirname(createRequire(join(root, 'package.json')).resolve('electron/package.json'))
  } catch {
    return null
  }
}

/** Electron's binary, if it is here already. Asking the package itself would start a download. */
export function findElectron(root: string): string | null {
  const folder = electronPackage(root)
  const dist = process.env.ELECTRON_OVERRIDE_DIST_PATH || (folder && join(folder, 'dist'))
  if (!dist) return null
  const nameFile = folder && join(folder, 'path.txt')
  const binary = join(dist, nameFile && existsSync(nameFile) ? readFileSync(nameFile, 'utf8') : 'electron')
  return existsSync(binary) ? binary : null
}

/** Runs the package's own installer, which it leaves until first use, without its output. */
export async function downloadElectron(root: string): Promise<string | null> {
  const folder = electronPackage(root)
  if (!folder || process.env.ELECTRON_OVERRIDE_DIST_PATH || process.env.ELECTRON_SKIP_BINARY_DOWNLOAD)
    return null
  const showStatus = (text: string): unknown =>
    process.stderr.isTTY && process.stderr.write(ERASE_LINE + text)
  showStatus('Downloading Electron (first start only)…')
  try {
    await promisify(execFile)(process.execPath, [join(folder, 'install.js')], { timeout: DOWNLOAD_LIMIT_MS })
    return findElectron(root)
  } catch {
    return null
  } finally {
    showStatus('')
  }
}
