import { createTransformTree, type TransformTree } from '../../estimation/frames/tree'
import { inWords } from '../../estimation/tags/findings'
import { tagOfFrame } from '../../estimation/tags/frames'
import { IDENTITY, type Pose3 } from '../../math/se3'
import type { MessageType } from '../../messages'
import { type Context, severityFor } from './context'
import { emptyTally, entryOf, type Family, note, READERS, spanOf, type Tally } from './family'
import type { Finding } from './types'

export interface Mounts extends Family {
  /** baseFromSensor, as last stated. */
  of(topic: string, frame: string): Pose3 | null
}

/** Seconds that static transforms are given to arrive. */
const GRACE = 1
const USUAL_BASE = /(^|[/_])base_(link|footprint)$/

/** The namespace of a TF topic, or null for any other. Robots in different namespaces may name their frames alike. */
export function treeOf(topic: string): string | null {
  return /^\/?(.*\/|)tf(_static)?$/.exec(topic)?.[1] ?? null
}

export function watchMounts(context: Context): Mounts {
  const trees = new Map<string, TransformTree>()
  const bases = new Map<string, true>()
  const sensors = new Map<string, { frame: string; kind: MessageType; seen: Tally }>()
  let hasStatic = false

  function of(topic: string, frame: string): Pose3 | null {
    if (frame === context.baseFrame || bases.has(frame) || USUAL_BASE.test(frame)) return IDENTITY
    const isOwn = (space: string): boolean => topic.replace(/^\//, '').startsWith(space)
    const nearest = [...trees].sort(([a], [b]) => Number(isOwn(b)) - Number(isOwn(a)) || b.length - a.length)
    // With several robots in one tree, the sensor's own base is the one whose name begins as its own does.
    const prefix = frame.slice(0, frame.lastIndexOf('/') + 1)
    const candidates = [`${prefix}base_link`, context.baseFrame, ...bases.keys()]
    for (const [, tree] of nearest)
      for (const base of candidates) {
        const pose = tree.lookup(base, frame, 'latest')
        if (pose) return pose
      }
    return null
  }

  function missing(topic: string, frame: string): Pick<Finding, 'severity' | 'message' | 'fix'> {
    const [base = context.baseFrame] = bases.keys()
    const what = `No transform leads from ${base} to ${frame}, the frame of ${topic}`
    if (!hasStatic)
      return {
        // Without any, they were left out of the recording, which says nothing against the robot.
        severity: trees.size > 0 ? 'warning' : 'info',
        message: `${what}: there is ${trees.size > 0 ? 'no /tf_static' : 'neither /tf nor /tf_static'}, so its mount is not known.`,
        fix: 'Record /tf and /tf_static too. For "wheelwright fuse", --static-tf gives the mount instead.',
      }
    const known = [...trees.values()].flatMap((tree) => tree.edges().map(({ child }) => child))
    return {
      severity: severityFor(context, topic),
      message: `${what}, so its data cannot be placed on the robot. There are transforms to ${inWords(known)}.`,
      fix: `Add ${frame} to the URDF or publish it with static_transform_publisher, or correct the frame_id in the driver.`,
    }
  }

  return {
    of,
    push(message, time) {
      if (message.type === 'imu' || message.type === 'scan') {
        const { frame, type: kind } = message
        if (frame)
          note(entryOf(sensors, message.topic, () => ({ frame, kind, seen: emptyTally() })).seen, time)
      } else if (message.type === 'odometry') {
        if (message.childFrame && context.robots.some(({ odometry }) => odometry === message.topic))
          entryOf(bases, message.childFrame, () => true)
      } else if (message.type === 'transforms') {
        const space = treeOf(message.topic)
        if (space === null) return
        hasStatic ||= message.static
        const tree = entryOf(trees, space, createTransformTree)
        for (const transform of message.transforms) {
          if (tagOfFrame(transform.child) !== null) continue
          // As static, so that only the last is kept and no fault of the stamps hides a path.
          tree.add(transform, true)
          for (const frame of [transform.parent, transform.child])
            if (USUAL_BASE.test(frame)) entryOf(bases, frame, () => true)
        }
      }
    },
    report({ findings, unchecked }, now) {
      const hasBase = [...trees.values()].some((tree) =>
        tree
          .edges()
          .some(({ parent, child }) =>
            [parent, child].some((name) => name === context.baseFrame || bases.has(name)),
          ),
      )
      for (const [topic, { frame, kind, seen }] of sensors) {
        if (now - seen.start < GRACE || of(topic, frame)) continue
        if (hasStatic && !hasBase)
          unchecked.push(
            `The path to ${frame}: no transform names ${context.baseFrame}. Set frames.base in the profile.`,
          )
        else
          findings.push({
            code: 'tf-missing',
            subject: frame,
            ...missing(topic, frame),
            ...spanOf(seen),
            concerns: READERS[kind],
          })
      }
    },
  }
}
