// A recording does not say who published a transform. Two publishers show as one value that alternates.
import { inWords } from '../../estimation/tags/findings'
import { tagOfFrame } from '../../estimation/tags/frames'
import { offsetBetween } from '../../estimation/tags/poses'
import { normalize } from '../../math/quaternion'
import type { Pose3 } from '../../messages'
import { emptyTally, entryOf, type Family, figure, note, spanOf, type Tally, times } from './family'
import { treeOf } from './mounts'
import { watchReturns } from './returns'
import { linkName } from './streams'
import { Trail } from './trail'
import type { Finding } from './types'

/** Metres that a radian counts for. */
const REACH = 0.5
/** Metres. */
const LEAST = { moving: 0.01, static: 0.002 }
const PATIENCE_SECONDS = 1.5
/** A return adds one and any other jump takes a half, so noise does not get this far. */
const CONVINCING = 12
/** A frame may be handed to another parent, and back. */
const FEWEST_SWITCHES = 4
/** Seconds. Switches that are further apart are handovers, and a static transform that changes later is an update. */
const AT_ONCE = 5

interface Link {
  name: string
  parent: string
  seen: Tally
  fixed: Pose3 | null
  moving: Pose3 | null
  step: ReturnType<typeof watchReturns<Pose3>>
  score: number
  returns: Tally
  alternates: boolean
  restated: Tally
  /** Between the last two values that disagreed. */
  apart: [Pose3, Pose3] | null
  steps: Trail
}

interface Child {
  name: string
  links: Map<string, Link>
  last: Link | null
  switches: Tally
  run: number
  torn: boolean
}

function separation(a: Pose3, b: Pose3): number {
  const { distance, angle } = offsetBetween(a, b)
  return distance + REACH * angle
}

function takeMoving(link: Link, pose: Pose3, time: number): void {
  const { step, size } = link.step(pose, time, LEAST.moving)
  link.steps.add(time, size)
  if (step === 'jump') link.score = Math.max(0, link.score - 0.5)
  if (step === 'return') {
    if (time - link.returns.end > AT_ONCE) link.score = 0
    if (link.score++ === 0 && !link.alternates) link.returns = emptyTally()
    note(link.returns, time)
    link.alternates ||= link.score >= CONVINCING
    link.apart = [link.moving!, pose]
  }
  link.moving = pose
}

function takeStatic(link: Link, pose: Pose3, time: number): void {
  if (link.fixed && separation(link.fixed, pose) > LEAST.static) {
    note(link.restated, time)
    link.apart = [link.fixed, pose]
  }
  link.fixed = pose
}

function conflictOf(child: string, link: Link): Finding[] {
  const { parent, fixed, moving, alternates, returns, restated, seen } = link
  const finding = (severity: Finding['severity'], how: string, [a, b]: Pose3[], when: Tally): Finding[] => {
    const { distance, angle } = offsetBetween(a, b)
    return [
      {
        code: 'tf-conflict',
        severity,
        subject: child,
        message: `The transform from ${parent} to ${child} ${how}, ${distance.toFixed(3)} m and ${figure((angle * 180) / Math.PI)}° apart.`,
        fix: /odom/.test(parent)
          ? "Let only one node publish it. Where a filter does, switch it off in the wheels' driver (enable_odom_tf in diff_drive_controller)."
          : 'Let only one node publish it: look for it in the URDF, in static_transform_publisher commands and in drivers.',
        ...spanOf(when),
        ...(alternates && { plot: link.steps.plot('Step between messages', 'm') }),
        concerns: ['wheels', 'filter', 'map'],
      },
    ]
  }
  if (alternates)
    return finding(
      'error',
      `has two publishers: it jumps back ${times(returns.count)} between two values`,
      link.apart!,
      returns,
    )
  if (fixed && moving && separation(fixed, moving) > LEAST.static)
    return finding('error', 'is published both as static and as moving', [fixed, moving], seen)
  if (restated.count === 0) return []
  const severity = restated.start - seen.start < AT_ONCE ? 'warning' : 'info'
  return finding(
    severity,
    'is published as static with different values',
    link.apart!,
    spanWith(seen, restated),
  )
}

const spanWith = ({ start }: Tally, { end, count }: Tally): Tally => ({ start, end, count })

function twoParents({ name, links, switches, torn }: Child): Finding[] {
  const all = [...links.values()]
  if (all.length < 2 || !(torn || all.some(({ fixed }) => fixed))) return []
  return [
    {
      code: 'tf-two-parents',
      severity: torn ? 'error' : 'warning',
      subject: name,
      message: `${name} has ${all.length} parents, ${inWords(all.map(({ parent }) => parent))}, and changes between them ${times(switches.count)}. TF keeps one at a time, so lookups through it jump or fail.`,
      fix: `Give ${name} one parent. Chain the frames as map → odom → base_footprint → base_link, each from one node.`,
      ...spanOf(switches),
      concerns: ['wheels', 'filter', 'map'],
    },
  ]
}

export function watchTransforms(): Family & { hasTwoPublishers(name: string): boolean } {
  const children = new Map<string, Child>()
  return {
    push(message, time) {
      const space = message.type === 'transforms' ? treeOf(message.topic) : null
      if (space === null || message.type !== 'transforms') return
      for (const { parent, child: name, parentFromChild } of message.transforms) {
        const orientation = normalize(parentFromChild.orientation)
        // A tag has as many parents as cameras see it.
        if (!orientation || tagOfFrame(name) !== null) continue
        const child = entryOf(children, `${space} ${name}`, () => ({
          name,
          links: new Map(),
          last: null,
          switches: emptyTally(),
          run: 0,
          torn: false,
        }))
        const link = entryOf(child.links, parent, () => ({
          name: linkName(message.topic, parent, name),
          parent,
          seen: emptyTally(),
          fixed: null,
          moving: null,
          step: watchReturns(separation, PATIENCE_SECONDS),
          score: 0,
          returns: emptyTally(),
          alternates: false,
          restated: emptyTally(),
          apart: null,
          steps: new Trail(),
        }))
        if (child.last && child.last !== link) {
          child.run = time - child.switches.end < AT_ONCE ? child.run + 1 : 1
          child.torn ||= child.run >= FEWEST_SWITCHES
          note(child.switches, time)
        }
        child.last = link
        note(link.seen, time)
        const take = message.static ? takeStatic : takeMoving
        take(link, { position: parentFromChild.position, orientation }, time)
      }
    },
    hasTwoPublishers: (name) =>
      [...children.values()].some(({ links }) =>
        [...links.values()].some((link) => link.name === name && link.alternates),
      ),
    report({ findings }) {
      for (const child of children.values()) {
        findings.push(...twoParents(child))
        for (const link of child.links.values()) findings.push(...conflictOf(child.name, link))
      }
    },
  }
}
