import open from 'open'
import { stateFolder } from '../../host/state-folder'
import { surviveStrayErrors } from '../../host/stray-errors'
import { createStudio } from '../../studio/studio'
import { hasDisplay, onStopSignal } from '../launch/system'
import { startServer } from './server'

export interface ServeOptions {
  port: number
  open: boolean
  json?: boolean
}

/** Serves the studio until the process is told to stop. */
export async function serve(paths: string[], options: ServeOptions): Promise<void> {
  const studio = createStudio({ stateFolder: stateFolder(), paths })
  surviveStrayErrors(studio.reportError)
  try {
    const { url, close } = await startServer(studio, options.port, stateFolder())
    const stopped = new Promise((resolve) => onStopSignal(resolve))
    console.log(options.json ? JSON.stringify({ url }) : url)
    if (process.stderr.isTTY) console.error('Open this address in a browser. Ctrl+C stops the studio.')
    // Without a browser the printed address is all that is needed.
    if (options.open && hasDisplay())
      open(url).then(
        (browser) => browser.on('error', () => {}),
        () => {},
      )
    await stopped
    const recording = studio.recording()
    if (recording) console.error(`The recording ends here, and is kept in ${recording}.`)
    close()
  } finally {
    await studio.close()
  }
}
