import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { isEmpty, toDense } from '../../estimation/mapping/tiled-map'
import { writeMap } from '../../io/formats/map/write'
import type { StudioContext } from '../context'

/** A replay or a simulation can be run again, but a real robot's live map would be gone with the studio. */
export function keepLastLiveMap({ session, stateFolder, onClose }: StudioContext): void {
  let real = false
  session.observe(() => {
    const kind = session.source()?.kind
    if (kind) real = kind !== 'replay' && kind !== 'simulator'
  })
  onClose(async () => {
    const { map } = session.pipeline().state
    if (!real || isEmpty(map.bounds)) return
    mkdirSync(stateFolder, { recursive: true })
    await writeMap(join(stateFolder, 'last-live-map.yaml'), toDense(map))
  })
}
