import { spawnSync } from 'node:child_process'
import { resolve } from 'node:path'

/** Runs the built command to its end. `json` is its output where --json was given and it printed any. */
export function runCli(args: (string | number)[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [resolve('out/main/cli.js'), ...args.map(String)],
    {
      cwd: options.cwd,
      env: { ...process.env, ...options.env },
      encoding: 'utf8',
      timeout: 120_000,
    },
  )
  return { status, stdout, stderr, json: args.includes('--json') && stdout ? JSON.parse(stdout) : undefined }
}
