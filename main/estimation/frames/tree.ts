import { normalize } from '../../math/quaternion'
import { between, compose, IDENTITY, type Pose3 } from '../../math/se3'
import type { StampedTransform } from '../../messages'
import { tagOfFrame } from '../tags/frames'
import { type History, insert, newest, parentAt, poseAt, startHistory } from './history'

/** A moving frame is held for this many seconds before its first transform and after its last. */
export const TOLERANCE = 0.05

/** 'latest' is the newest time that every moving link on the way has reached, as in tf2. */
export type When = number | 'latest'

export interface FrameEdge {
  parent: string
  child: string
  static: boolean
  lastStamp: number
}

export interface TransformTree {
  /** Returns null, or why the transform was refused. */
  add(transform: StampedTransform, isStatic: boolean): string | null
  /** targetFromSource, or null where it is not known. */
  lookup(target: string, source: string, stamp: When): Pose3 | null
  /** Why `lookup` gives null, in words for the user; empty where it succeeds. */
  explain(target: string, source: string, stamp: When): string
  edges(): FrameEdge[]
  clear(): void
}

/** The links from each of two frames up to the nearest ancestor that they share. */
interface Route {
  fromTarget: History[]
  fromSource: History[]
  stamp: number
}

function covers(link: History, stamp: number): boolean {
  return (
    link.static || (stamp >= link.samples[0].stamp - TOLERANCE && stamp <= newest(link).stamp + TOLERANCE)
  )
}

function ancestorFromFrame(links: History[], stamp: number): Pose3 {
  return links.reduce((pose: Pose3, link) => compose(poseAt(link, stamp), pose), IDENTITY)
}

function describeGap(link: History, stamp: number): string {
  const { parent, child, stamp: last } = newest(link)
  const subject = `The transform from ${parent} to ${child}`
  if (stamp > last)
    return `${subject} ends ${(stamp - last).toFixed(2)} s before the time asked for. Check that it is still published, and that the clocks agree.`
  return `${subject} is known only from ${(link.samples[0].stamp - stamp).toFixed(2)} s after the time asked for. Check that the data has stamps, and that the clocks agree.`
}

/** Keeps `historySeconds` of each moving frame, counted back from its newest transform. */
export function createTransformTree({ historySeconds = 60 } = {}): TransformTree {
  const links = new Map<string, History>()
  const refusals = new Map<string, string>()

  /** The frame, then its ancestors. Late transforms can close a loop in the past, so that ends it too. */
  function lineage(frame: string, stamp: number): string[] {
    const frames = [frame]
    for (let link = links.get(frame); link;) {
      const parent = parentAt(link, stamp)
      if (frames.includes(parent)) break
      frames.push(parent)
      link = links.get(parent)
    }
    return frames
  }

  function route(target: string, source: string, stamp: When): Route | null {
    const at = stamp === 'latest' ? Infinity : stamp
    const aboveTarget = lineage(target, at)
    const aboveSource = lineage(source, at)
    const shared = aboveSource.findIndex((frame) => aboveTarget.includes(frame))
    if (shared < 0) return null
    const linksOf = (frames: string[]): History[] =>
      frames.slice(0, frames.indexOf(aboveSource[shared])).map((frame) => links.get(frame) as History)
    const found = { fromTarget: linksOf(aboveTarget), fromSource: linksOf(aboveSource), stamp: at }
    if (stamp !== 'latest') return found
    const moving = [...found.fromTarget, ...found.fromSource].filter((link) => !link.static)
    return route(target, source, Math.min(...moving.map((link) => newest(link).stamp)))
  }

  function gapIn({ fromTarget, fromSource, stamp }: Route): History | undefined {
    const isGap = (link: History): boolean => !covers(link, stamp)
    return fromSource.find(isGap) ?? fromTarget.find(isGap)
  }

  function add(transform: StampedTransform, isStatic: boolean): string | null {
    const { parent, child, stamp, parentFromChild } = transform
    // Many cameras see one tag, so a sighting does not say whose child it is.
    if (!isStatic && tagOfFrame(child) !== null) return null
    const refuse = (reason: string): string => {
      const refusal = `The transform from ${parent || '""'} to ${child || '""'} was ignored: ${reason}. Check the node that publishes it.`
      refusals.set(child, refusal)
      return refusal
    }
    const orientation = normalize(parentFromChild.orientation)
    if (!parent || !child) return refuse('a frame has no name')
    if (!Number.isFinite(stamp) || !parentFromChild.position.every(Number.isFinite))
      return refuse('its stamp or position is not a finite number')
    if (!orientation) return refuse('its quaternion is zero or not finite')
    if (lineage(parent, isStatic ? Infinity : stamp).includes(child))
      return refuse(`it would make ${child} its own ancestor`)

    refusals.delete(child)
    const sample: StampedTransform = {
      ...transform,
      parentFromChild: { position: [...parentFromChild.position], orientation },
    }
    const link = links.get(child)
    if (link && !link.static && !isStatic) insert(link, sample, historySeconds)
    else links.set(child, startHistory(sample, isStatic))
    return null
  }

  function lookup(target: string, source: string, stamp: When): Pose3 | null {
    const found = route(target, source, stamp)
    if (!found || gapIn(found)) return null
    return between(
      ancestorFromFrame(found.fromTarget, found.stamp),
      ancestorFromFrame(found.fromSource, found.stamp),
    )
  }

  function explain(target: string, source: string, stamp: When): string {
    const found = route(target, source, stamp)
    if (found) {
      const gap = gapIn(found)
      return gap ? describeGap(gap, found.stamp) : ''
    }
    const roots = [target, source].map(
      (frame) => lineage(frame, stamp === 'latest' ? Infinity : stamp).pop() as string,
    )
    const refusal = roots.flatMap((root) => refusals.get(root) ?? []).join(' ')
    if (refusal) return `Nothing links ${source} to ${target}. ${refusal}`
    if (links.size === 0)
      return `Nothing links ${source} to ${target}: no transforms have arrived. Check that /tf and /tf_static are published or recorded.`
    const known = new Set(edges().flatMap(({ parent, child }) => [parent, child]))
    const unknown = [source, target].find((frame) => !known.has(frame))
    if (unknown !== undefined)
      return `No transform names the frame "${unknown}". Publish one, or use one of these: ${[...known].sort().join(', ')}.`
    return `${target} and ${source} are in separate trees, with the roots ${roots[0]} and ${roots[1]}. Publish a transform that joins them.`
  }

  function edges(): FrameEdge[] {
    return [...links.values()].map((link) => {
      const { parent, child, stamp } = newest(link)
      return { parent, child, static: link.static, lastStamp: stamp }
    })
  }

  function clear(): void {
    links.clear()
    refusals.clear()
  }

  return { add, lookup, explain, edges, clear }
}
