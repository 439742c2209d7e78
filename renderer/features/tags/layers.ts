import type { TagEntry } from '../../../main/estimation/tags/config'
import type { TagSolution } from '../../../main/estimation/tags/types'
import type { Pose3 } from '../../../main/math/se3'
import type { Layer, Point } from '../../scene/types'

const ROBOT_COLOURS = ['plot-after', 'plot-green', 'plot-violet']
/** In steps of the time grid. A longer pause breaks the line, since nothing is known of it. */
const LONGEST_STEP = 1.5

const pointOf = ({ position: [x, y] }: Pose3): Point => ({ x, y })

function trajectory(
  { name, stamps, poses }: TagSolution['robots'][number],
  colour: string,
  rate: number,
): Layer[] {
  const stretches: number[][] = []
  poses.forEach(({ position: [x, y] }, at) => {
    if (at === 0 || (stamps[at] - stamps[at - 1]) * rate > LONGEST_STEP) stretches.push([])
    stretches.at(-1)!.push(x, y)
  })
  const end = poses.at(-1)
  if (!end) return []
  const [x, y, z, w] = end.orientation
  return [
    ...stretches.map((points): Layer =>
      points.length > 2 ? { kind: 'line', points, colour, width: 2 } : { kind: 'points', points, colour },
    ),
    {
      kind: 'marker',
      shape: 'arrow',
      colour,
      ...pointOf(end),
      yaw: Math.atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z)),
    },
    { kind: 'label', text: name, ...pointOf(end) },
  ]
}

/** Surveyed tags show before anything is solved. A tag's marker carries its id. */
export function labLayers(
  list: TagEntry[],
  solution: TagSolution | null,
  rate: number,
): { layers: Layer[]; extent: Point[] } {
  const { fixed = [], robots = [], sightLines = [] } = solution ?? {}
  const places = new Map(fixed.map(({ name, pose }) => [name, pointOf(pose)]))
  const spots = new Map<number, Point & { surveyed: boolean }>()
  for (const { id, pose } of list) if (pose) spots.set(id, { x: pose.xyz[0], y: pose.xyz[1], surveyed: true })
  for (const { id, pose, surveyed } of fixed)
    if (id !== undefined) spots.set(id, { ...pointOf(pose), surveyed })
  const towers = fixed.filter(({ kind }) => kind === 'watchtower')
  const layers = [
    ...sightLines.flatMap(({ from, to }): Layer[] => {
      const [a, b] = [places.get(from), places.get(to)]
      return a && b
        ? [{ kind: 'line', points: [a.x, a.y, b.x, b.y], colour: 'line-strong', width: 1, dash: [4, 4] }]
        : []
    }),
    ...[...spots].flatMap(([id, { x, y, surveyed }]): Layer[] => [
      {
        kind: 'marker',
        shape: 'square',
        colour: 'text',
        x,
        y,
        yaw: surveyed ? 0 : Math.PI / 4,
        id: String(id),
      },
      { kind: 'label', text: String(id), x, y },
    ]),
    ...towers.flatMap(({ name, pose }): Layer[] => [
      { kind: 'marker', shape: 'dot', colour: 'plot-before', ...pointOf(pose) },
      { kind: 'label', text: name, ...pointOf(pose) },
    ]),
    ...robots.flatMap((robot, at) => trajectory(robot, ROBOT_COLOURS[at % ROBOT_COLOURS.length], rate)),
  ]
  return {
    layers,
    extent: [...spots.values(), ...places.values(), ...robots.flatMap(({ poses }) => poses.map(pointOf))],
  }
}
