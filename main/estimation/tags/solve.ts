import type { Pose3 } from '../../math/se3'
import type { Graph } from '../graph/optimise'
import { attribute, type Lab, type View } from './attribute'
import type { TagsConfig } from './config'
import { evidenceOf, judgeSightings } from './evidence'
import { findFaults } from './findings'
import { type Link, linksOf, type Node, Nodes } from './network'
import { groupBy } from './poses'
import { LENIENT, measureExcess, refine } from './refine'
import { isSpike, type Sample } from './resample'
import { chooseAnchor, spreadPoses } from './start'
import type { Observation, TagSolution } from './types'
import { unconnected, verdictOf } from './verdict'

export interface SolveOptions {
  /** An earlier solution's `fixed`, to be held where they are. */
  start?: TagSolution['fixed']
  /** The stamp that times in the evidence and findings count from; by default the earliest. */
  origin?: number
}

export interface SolvedTags extends TagSolution {
  graph: Graph<Pose3>
}

/** Leaves out tags that are unknown, or listed as fixed but not in one place, and robots seen by robots. */
function usableViews({ views }: Lab): View[] {
  const restless = views.filter(({ role, stillness }) => role === 'tower-tag' && stillness?.state !== 'still')
  const ids = new Set(restless.map(({ tag }) => tag))
  return views.filter(({ role, tag }) => role !== 'unknown' && role !== 'robot-robot' && !ids.has(tag))
}

function heldNodes(lab: Lab, start: TagSolution['fixed']): Nodes {
  const nodes = new Nodes()
  const hold = (node: Node, pose: Pose3): Node => Object.assign(node, { pose, held: true })
  for (const { name, id, pose } of start) hold(id === undefined ? nodes.tower(name) : nodes.tag(id), pose)
  for (const [id, pose] of lab.surveyed) hold(nodes.tag(id), pose)
  return nodes
}

function tracksOf(nodes: Nodes, rate: number): Map<string, Sample[]> {
  const placed = nodes.all().filter(({ kind, pose }) => kind === 'robot' && pose)
  const byRobot = groupBy(
    placed.sort((a, b) => a.step - b.step),
    ({ name }) => name,
  )
  const sampleOf = ({ step, pose }: Node): Sample => ({ stamp: step / rate, pose: pose as Pose3 })
  return new Map([...byRobot].map(([name, own]) => [name, own.map(sampleOf)]))
}

interface Pass {
  nodes: Nodes
  links: Link[]
  /** What was put at the origin for want of a surveyed tag. */
  anchor: Node | null
}

/** The graph of the sightings that are not rejected. Only what is held has a pose. */
function startPass(lab: Lab, views: View[], config: TagsConfig, start: TagSolution['fixed']): Pass {
  const nodes = heldNodes(lab, start)
  const surveyed = nodes.all().length > 0
  const links = linksOf(views, lab, nodes, config)
  return { nodes, links, anchor: surveyed ? null : chooseAnchor(links, lab, config) }
}

/** What does not move is settled first: a robot's many sightings share their errors, and would tilt the cameras. */
function solveRoughly({ nodes, links }: Pass, config: TagsConfig): void {
  const averages = links.filter(({ kind }) => kind === 'average')
  spreadPoses(averages, config)
  refine(averages, config, LENIENT)
  for (const node of nodes.all()) node.held = node.pose !== null
  spreadPoses(links, config)
  refine(links, config, LENIENT)
}

const byName = (a: { name: string }, b: { name: string }): number =>
  Number(a.name > b.name) - Number(a.name < b.name)

/** Robots' trajectories and the poses of watchtowers and fixed tags, with the evidence for the list. */
export function solveTags(
  observations: Observation[],
  config: TagsConfig,
  options: SolveOptions = {},
  onProgress: (fraction: number) => void = () => {},
): SolvedTags {
  const { start = [], origin = observations.reduce((first, { stamp }) => Math.min(first, stamp), Infinity) } =
    options
  const lab = attribute(observations, config)
  const views = usableViews(lab)
  for (const { seen, role, stillness } of lab.views)
    if (role === 'robot-tag' || role === 'tower-robot' || (stillness && stillness.state !== 'still'))
      seen.forEach((each, i) => (each.rejected = isSpike(seen, i, each.sigma)))

  const judge = ({ nodes }: Pass): Map<string, Sample[]> => {
    const tracks = tracksOf(nodes, config.rate)
    judgeSightings(views, nodes, tracks, Math.max(config.max_gap, 1 / config.rate))
    return tracks
  }
  onProgress(0.2)
  const rough = startPass(lab, views, config, start)
  solveRoughly(rough, config)
  judge(rough)
  onProgress(0.6)
  // A false sighting spoils the grid times beside it, so resample without those that are now known.
  const final = startPass(lab, views, config, start)
  const { nodes, links, anchor } = final
  spreadPoses(links, config)
  const graph = refine(links, config, measureExcess(rough.links), true)
  const tracks = judge(final)

  const findings = [
    ...findFaults(lab, origin),
    ...unconnected(nodes.all(), views, (step) => step / config.rate - origin),
  ]
  const fixed = nodes.all().flatMap(({ kind, name, id, pose }) =>
    kind !== 'robot' && pose
      ? [
          {
            name,
            kind,
            ...(id !== undefined && { id }),
            surveyed: id !== undefined && lab.surveyed.has(id),
            pose,
          },
        ]
      : [],
  )
  const robots = [...tracks].map(([name, track]) => ({
    name,
    stamps: track.map(({ stamp }) => stamp),
    poses: track.map(({ pose }) => pose),
  }))
  return {
    robots: robots.sort(byName),
    fixed: fixed.sort(byName),
    sightLines: views
      .filter(({ role, seen }) => role === 'tower-tag' && seen[0].residual)
      .map(({ observer, tag }) => ({ from: observer, to: nodes.tag(tag).name })),
    robotNames: lab.robotNames,
    evidence: evidenceOf(lab.views, origin),
    findings,
    rejected: views.reduce((total, { seen }) => total + seen.filter((each) => each.rejected).length, 0),
    verdict: verdictOf(views, findings, anchor),
    graph,
  }
}
