import { countCells } from '../../estimation/mapping/tiled-map'
import { readMap, unknownAsFreeWarning } from '../../io/formats/map/read'
import { isImagePath, isYamlPath, mapYamlFor } from '../../io/formats/map/settings'
import { isRecording } from '../../io/recording/open'
import type { GlobalOptions } from '../options'
import { printResult, table, warn } from '../output'

/** A rosbag2 folder has a YAML file too. */
export async function isMapPath(path: string): Promise<boolean> {
  return (isYamlPath(path) || isImagePath(path)) && !(await isRecording(path))
}

export async function describeMap(given: string, options: GlobalOptions): Promise<void> {
  const path = await mapYamlFor(given)
  const file = await readMap(path)
  const { width, height, resolution, origin } = file.map
  const { mode } = file.settings
  const cells = countCells(file.map.cells)
  const warning = unknownAsFreeWarning(path, file)
  if (warning) warn(warning)

  const metres = (count: number): string => (count * resolution).toFixed(2)
  const result = { width, height, resolution, origin: [origin.x, origin.y, origin.yaw], mode, cells }
  printResult(options.json, result, () => [
    `Map, ${width} × ${height} cells of ${resolution} m (${metres(width)} × ${metres(height)} m), ${mode} mode`,
    `Origin: x ${origin.x} m, y ${origin.y} m, yaw ${origin.yaw} rad`,
    '',
    ...table([
      ['Cells', 'Count', 'Area'],
      ...Object.entries(cells).map(([kind, count]) => [
        kind,
        String(count),
        `${metres(count * resolution)} m²`,
      ]),
    ]),
  ])
}
