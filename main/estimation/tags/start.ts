import { compose, fromPose2, IDENTITY, inverse, type Pose3, toPose2 } from '../../math/se3'
import type { Lab } from './attribute'
import type { TagsConfig } from './config'
import { faceUp } from './mounts'
import type { Link, Node } from './network'
import { robustAverage } from './poses'

/** How closely the guesses at a node's pose must agree to be averaged. */
const AGREEMENT = { distance: 0.05, angle: 0.06 }
const BY_TRUST: Link['kind'][] = ['average', 'sighting', 'glimpse', 'odometry']

function linksByNode(links: Link[]): Map<Node, Link[]> {
  const byNode = new Map<Node, Link[]>()
  for (const link of links)
    for (const node of [link.from, link.to]) if (!byNode.get(node)?.push(link)) byNode.set(node, [link])
  return byNode
}

const otherEnd = ({ from, to }: Link, node: Node): Node => (node === from ? to : from)

function onFloor(pose: Pose3, height: number): Pose3 {
  const { position, orientation } = fromPose2(toPose2(pose))
  return { position: [position[0], position[1], height], orientation }
}

/**
 * Gives a pose to every node that links join to one that has a pose, by a vote among its neighbours.
 * Averages are followed first and odometry last, so that the fewest errors add up.
 */
export function spreadPoses(links: Link[], config: TagsConfig): void {
  const byNode = linksByNode(links)
  const waiting = Object.fromEntries(BY_TRUST.map((kind) => [kind, new Set<Node>()]))
  const announce = (node: Node): void => {
    for (const link of byNode.get(node) ?? [])
      if (!otherEnd(link, node).pose) waiting[link.kind].add(otherEnd(link, node))
  }
  for (const node of byNode.keys()) if (node.pose) announce(node)

  for (;;) {
    const kind = BY_TRUST.find((each) => waiting[each].size > 0)
    if (!kind) return
    const wave = [...waiting[kind]].filter(({ pose }) => !pose)
    waiting[kind].clear()
    for (const node of wave) {
      const guesses = (byNode.get(node) ?? []).flatMap((link) => {
        const known = link.kind === kind && otherEnd(link, node).pose
        return known ? [compose(known, node === link.to ? link.measured : inverse(link.measured))] : []
      })
      const { pose } = robustAverage(guesses, AGREEMENT)
      node.pose = node.kind === 'robot' && config.floor_prior ? onFloor(pose, config.base_height) : pose
    }
    wave.forEach(announce)
  }
}

function largestPart(byNode: Map<Node, Link[]>): Node[] {
  const visited = new Set<Node>()
  let largest: Node[] = []
  const size = (part: Node[]): number =>
    part.some(({ kind }) => kind !== 'robot') ? part.length : 1 - 1 / (1 + part.length)
  for (const first of byNode.keys()) {
    if (visited.has(first)) continue
    const part = new Set([first])
    for (const node of part) for (const link of byNode.get(node) ?? []) part.add(otherEnd(link, node))
    part.forEach((node) => visited.add(node))
    if (size([...part]) > size(largest)) largest = [...part]
  }
  return largest
}

/** For a lab that nobody has surveyed: holds a floor tag at the origin, or else a robot's first pose. */
export function chooseAnchor(links: Link[], lab: Lab, config: TagsConfig): Node | null {
  const byNode = linksByNode(links)
  const part = largestPart(byNode)
  const degree = (node: Node): number => byNode.get(node)?.length ?? 0
  const tags = part.filter(({ kind }) => kind === 'tag').sort((a, b) => degree(b) - degree(a))
  const floor = tags.find(({ id }) => lab.entries.get(id as number)?.kind === 'floor')
  const [first] = part.filter(({ kind }) => kind === 'robot').sort((a, b) => a.step - b.step)
  const anchor: Node | undefined = floor ?? first ?? tags[0]
  if (!anchor) return null
  anchor.held = true
  if (anchor === first) anchor.pose = onFloor(IDENTITY, config.base_height)
  else anchor.pose = floor ? faceUp(IDENTITY, lab.zIntoTag) : IDENTITY
  return anchor
}
