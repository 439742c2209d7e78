import { basename } from 'node:path'
import { UserError } from '../../errors'
import { RESOLUTIONS } from '../../estimation/mapping/config'
import { countCells } from '../../estimation/mapping/tiled-map'
import { isSameFile } from '../../io/files'
import { writeMap } from '../../io/formats/map/write'
import { tumLine } from '../../io/formats/tum'
import { wrapAngle } from '../../math/se2'
import { fromPose2 } from '../../math/se3'
import { buildMap } from '../../studio/map/build'
import { profileWithFilter } from '../filter-options'
import { printResult, warn } from '../output'
import type { MapOptions } from './command'

async function checkOptions(path: string, options: MapOptions): Promise<void> {
  const { out, trajectory, resolution } = options
  const { finest, coarsest } = RESOLUTIONS
  if (resolution !== undefined && (resolution < finest || resolution > coarsest))
    throw new UserError(
      `--resolution is in metres. Give a value from ${finest} to ${coarsest}, such as 0.05.`,
    )
  if (!/\.ya?ml$/i.test(out) || basename(out) === 'metadata.yaml')
    throw new UserError(`${out} is no name for a map. Give --out a name such as map.yaml.`)
  if (trajectory !== undefined && /\.(mcap|db3|bag|ya?ml|pgm|png)$/i.test(trajectory))
    throw new UserError(
      `${trajectory} is no name for a trajectory. Give --trajectory a name that ends in .tum.`,
    )
  for (const input of [path, options.profile, options.config])
    for (const output of [out, trajectory])
      if (input !== undefined && output !== undefined && (await isSameFile(input, output)))
        throw new UserError(`${output} is one of the inputs. Write to another name.`)
}

export async function map(path: string, options: MapOptions): Promise<void> {
  await checkOptions(path, options)
  const { profile } = await profileWithFilter(options)
  const { out, json, mode = profile.map.mode, resolution = profile.map.resolution } = options
  const built = await buildMap({
    profile: { ...profile, map: { ...profile.map, mode, resolution } },
    path,
    poses: options.slam || profile.map.slam ? 'slam' : 'filter',
  })
  built.warnings.forEach((warning) => warn(warning))

  const trajectory = options.trajectory ?? null
  const poses = (): string => built.trajectory.map((pose) => tumLine(pose.stamp, fromPose2(pose))).join('')
  const others = trajectory === null ? [] : [{ path: trajectory, data: poses() }]
  const { imagePath: image } = await writeMap(out, built.map, others)

  const { width, height } = built.map
  const { x, y, yaw } = built.map.origin
  const origin = [x, y, wrapAngle(yaw)]
  const cells = countCells(built.map.cells)
  const scans = built.trajectory.length
  const slam = built.graph && {
    keys: built.graph.keys.length,
    closures: built.graph.edges.filter(({ kind, rejected }) => kind === 'closure' && !rejected).length,
  }
  printResult(
    json,
    { out, image, trajectory, mode, scans, width, height, resolution, origin, cells, slam },
    () => [
      ...(slam ? [`SLAM kept ${slam.keys} key scans and ${slam.closures} loop closures.`] : []),
      `${scans} scans gave ${width} × ${height} cells of ${resolution} m: ${cells.occupied} occupied, ${cells.free} free, ${cells.unknown} unknown.`,
      `Wrote ${[out, image, trajectory].filter(Boolean).join(', ')}.`,
    ],
  )
}
