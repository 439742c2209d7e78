import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import { writeRecording } from '../../io/recording/recorder'
import { simulateMessages } from '../../io/simulator/simulation'

const SECONDS = 120

/** A recording of the simulated robot on its route, for pages that work on files. */
export async function recordSimulatedDrive({ folder }: { folder: string }): Promise<string> {
  const path = join(folder, 'simulated-drive.mcap')
  await mkdir(folder, { recursive: true })
  await writeRecording(path, simulateMessages({ seed: 1, duration: SECONDS }).messages)
  return path
}
