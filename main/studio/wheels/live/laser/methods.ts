import { existsSync, mkdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { UserError } from '../../../../errors'
import { fileError } from '../../../../io/files'
import { readJson, writeJson } from '../../../../io/state-file'
import type { StudioContext } from '../../../context'
import { method, noInput } from '../../../method'
import { startLaserDrive, type LaserDrive } from './drive'

const waitingDrives = z.array(z.object({ robot: z.string(), path: z.string() }))
const oneDrive = z.object({ path: z.string() })

export function laserDriveMethods(context: StudioContext) {
  const { session, document, stateFolder, onClose } = context
  const folder = join(stateFolder, 'drives')
  // A drive is listed from its start until it is added or discarded, so a crash cannot lose track of it.
  const listFile = join(stateFolder, 'waiting-drives.json')
  const waiting = (): z.output<typeof waitingDrives> =>
    (readJson(listFile, waitingDrives) ?? []).filter(({ path }) => existsSync(path))
  let running: { path: string; drive: LaserDrive } | null = null
  let stopping: Promise<unknown> = Promise.resolve()

  function unlist(path: string): void {
    const drives = waiting()
    if (path === running?.path || !drives.some((drive) => drive.path === path))
      throw new UserError(`${path} is not a drive that waits to be added.`)
    writeJson(
      listFile,
      drives.filter((drive) => drive.path !== path),
    )
  }

  function discard(path: string): void {
    unlist(path)
    rmSync(path)
  }

  function add(path: string): void {
    unlist(path)
    const run = { kind: 'recording', path, reference: 'scan' }
    document.edit('add a run', [{ path: ['wheel_runs', document.profile().wheel_runs.length], value: run }])
  }

  /** Gives the file, unless it held nothing of use. */
  function stop(): Promise<string | null> {
    if (!running) return Promise.resolve(null)
    const { path, drive } = running
    running = null
    const stopped = drive.finish().then((useful) => (useful ? path : (rmSync(path, { force: true }), null)))
    stopping = stopped.catch(() => {})
    return stopped
  }
  onClose(stop)

  function unusedPath(): string {
    const stem = join(folder, `drive-${new Date().toLocaleString('sv').replace(/[ :]/g, '-')}`)
    let path = `${stem}.mcap`
    for (let number = 2; existsSync(path); number++) path = `${stem}-${number}.mcap`
    return path
  }

  return {
    'laserDrive.start': method(noInput, async () => {
      while (running) await stop()
      const { scan, wheels, odometry } = session.settings().topics
      if (!session.source() || !scan || !(wheels ?? odometry)) {
        throw new UserError('This needs the laser and the wheels. Connect the robot on the Robot page.')
      }
      const path = unusedPath()
      try {
        mkdirSync(folder, { recursive: true })
        writeJson(listFile, [...waiting(), { robot: document.profile().name, path }])
      } catch (error) {
        throw fileError(error, 'write', folder)
      }
      running = { path, drive: startLaserDrive(context, path) }
    }),

    'laserDrive.finish': method(noInput, async () => {
      if (!running) throw new UserError('No drive is being recorded.')
      const path = await stop()
      if (!path)
        throw new UserError('No scans or no wheel readings arrived. Start, drive, and only then stop.')
      add(path)
    }),

    /** Ends any drive that runs, and lists this robot's drives that were neither added nor discarded. */
    'laserDrive.leave': method(noInput, async () => {
      await Promise.all([stop(), stopping])
      return waiting().flatMap(({ robot, path }) => (robot === document.profile().name ? [path] : []))
    }),
    'laserDrive.add': method(oneDrive, ({ path }) => add(path)),
    'laserDrive.discard': method(oneDrive, ({ path }) => discard(path)),
  }
}
