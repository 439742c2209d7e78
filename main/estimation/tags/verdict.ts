import type { View } from './attribute'
import { medianResidual } from './evidence'
import { inWords } from './findings'
import type { Node } from './network'
import { groupBy } from './poses'
import type { TagFinding, TagSolution } from './types'

/** Median residuals in metres, and shares of rejected sightings, up to which a solution is good and fair. */
const RESIDUAL = { good: 0.03, fair: 0.08 }
const REJECTED = { good: 0.15, fair: 0.35 }

/** What was left out because no chain of sightings and odometry joins it to the map. */
export function unconnected(nodes: Node[], views: View[], secondsOf: (step: number) => number): TagFinding[] {
  const finding = (message: string, tags: number[]): TagFinding => ({
    code: 'not-connected',
    message,
    tags,
    fix: null,
  })
  const fixed = nodes.filter(({ kind, pose }) => kind !== 'robot' && !pose)
  const findings = fixed.length
    ? [
        finding(
          `Nothing joins ${inWords(fixed.map(({ name }) => name))} to the map. Survey a tag there, or drive a robot from there to a part that is on the map.`,
          fixed.flatMap(({ id }) => id ?? []),
        ),
      ]
    : []
  const byRobot = groupBy(
    nodes.filter(({ kind }) => kind === 'robot'),
    ({ name }) => name,
  )
  for (const name of new Set([...byRobot.keys(), ...views.flatMap(({ robot }) => robot ?? [])])) {
    const tags = [
      ...new Set(views.filter((v) => v.role === 'tower-robot' && v.robot === name).map(({ tag }) => tag)),
    ]
    const all = byRobot.get(name) ?? []
    const steps = all.flatMap(({ pose, step }) => (pose ? [] : [step])).sort((a, b) => a - b)
    if (all.length === 0) {
      const message = `${name} has no odometry, and its sightings are too far apart to interpolate. Raise tags.max_gap, or record its odometry.`
      findings.push(finding(message, tags))
    } else if (steps.length > 0) {
      const share =
        steps.length === all.length ? name : `${steps.length} of the ${all.length} poses of ${name}`
      const message = `No sighting joins ${share} to the map. Check that its tag is listed under this name, and that a camera on the map sees it.`
      findings.push({
        ...finding(message, tags),
        start: secondsOf(steps[0]),
        end: secondsOf(steps[steps.length - 1]),
      })
    }
  }
  return findings
}

/** `anchor` is what was put at the origin for want of a surveyed tag. */
export function verdictOf(
  views: View[],
  findings: TagFinding[],
  anchor: Node | null,
): TagSolution['verdict'] {
  const residual = medianResidual(views)
  if (!residual) {
    const only = anchor ? ` The path of ${anchor.name} is its odometry alone.` : ''
    const message = `No sighting could be placed on the map.${only} List the tags that were seen, and survey at least one of them.`
    return { level: 'poor', message }
  }
  const judged = views.flatMap(({ seen }) => seen.filter((each) => each.residual))
  const rejected = judged.filter((each) => each.rejected).length / judged.length
  const open = findings.filter(({ code, fix }) => fix || code === 'not-connected').length
  const within = (level: 'good' | 'fair'): boolean =>
    residual.distance < RESIDUAL[level] && rejected < REJECTED[level]
  const origin = anchor?.kind === 'robot' ? `the first pose of ${anchor.name}` : `tag ${anchor?.id}`
  const sentences = [
    `Sightings agree with the solution to a median of ${(100 * residual.distance).toFixed(1)} cm; ${(100 * rejected).toFixed(1)}% were left out as false.`,
    !within('good') && "Check the mounts, the surveyed poses and the tag sizes in the detector's settings.",
    anchor && `No tag is surveyed, so the map's origin is ${origin}.`,
    open > 0 && (open === 1 ? 'One finding needs a look.' : `${open} findings need a look.`),
  ]
  const level = within('good') && !anchor && open === 0 ? 'good' : within('fair') ? 'fair' : 'poor'
  return { level, message: sentences.filter(Boolean).join(' ') }
}
