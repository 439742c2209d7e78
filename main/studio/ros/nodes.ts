import { messageKind } from '../../io/ros/decode'
import { encodeMessage } from '../../io/ros/encode'
import {
  OUTPUT_IDS,
  OUTPUTS,
  type OutputContext,
  type OutputEvent,
  type OutputId,
} from '../../io/ros/outputs'
import type { LifecycleState, PublisherSpec } from '../../io/ros/protocol'
import type { RosSource } from '../../io/ros/source'
import type { Message } from '../../messages'
import { resolveName } from '../../profile/ros'
import type { Profile } from '../../profile/schema'

export interface OutputView {
  /** Its switch is `ros.publish.<id>` in the profile. */
  id: OutputId
  label: string
  /** A topic, or a transform as "odom → base_link". */
  target: string
  on: boolean
  /** Who else publishes it, in words. */
  conflict: string | null
}

export interface RosView {
  /** Of the fusion node. */
  lifecycle: LifecycleState
  /** Those that this session can give. */
  outputs: OutputView[]
  /** Topics that could be decoded, but are only listed: those with subscribers and no publisher, as a rule. */
  unheard: string[]
}

export interface RosNodes {
  hear(event: OutputEvent): void
  /** Follows the profile's switches and names. */
  reconfigure(): void
  view(): RosView
  close(): void
}

interface Wired extends Omit<OutputView, 'conflict'> {
  spec: PublisherSpec
  /** Of a transform. */
  child: string | null
}

const TICK_MS = 20
/** A transform that has not been sent for this long has lost its owner. */
const OWNED_MS = 3000

function wire({ ros }: Profile, namespace: string, context: OutputContext): Wired[] {
  const names: Record<string, string> = ros.topics
  return OUTPUT_IDS.flatMap((id) => {
    const { label, target, latched = false } = OUTPUTS[id]
    const node = OUTPUTS[id].node(context)
    if (!node) return []
    const frames = 'transform' in target ? target.transform(context.frames) : null
    const topic = resolveName(namespace, names[frames ? (latched ? 'tf_static' : 'tf') : id])
    const spec = { id, node, topic, latched, type: 'type' in target ? target.type : 'tf2_msgs/msg/TFMessage' }
    return [
      {
        id,
        label,
        target: frames?.join(' → ') ?? topic,
        on: ros.publish[id],
        spec,
        child: frames?.[1] ?? null,
      },
    ]
  })
}

/** Publishes the outputs that are switched on, watches for their other owners, and keeps the pipeline's time. */
export function createRosNodes(
  source: Omit<RosSource, 'close'>,
  profile: () => Profile,
  { encoders, advance, warn }: { encoders: boolean; advance(now: number): void; warn(message: string): void },
): RosNodes {
  /** Of latched outputs, kept while they are off as well. */
  const newest = new Map<OutputId, { build: () => Message; sent: boolean }>()
  const sentAt = new Map<OutputId, number>()
  /** By child frame: what other nodes say its parent is. */
  const parents = new Map<string, { parent: string; topic: string; until: number }>()
  const warned = new Set<OutputId>()
  let context: OutputContext
  let wired: Wired[] = []
  let tfTopics: string[] = []
  let unheard: string[] = []
  /** Stamp minus arrival: the robot's clock need not be this computer's. */
  let skew: number | null = null

  function reconfigure(): void {
    const { frames, filter, ros } = profile()
    const { namespace } = source.options
    context = { frames, filter, encoders }
    tfTopics = [ros.topics.tf, ros.topics.tf_static].map((name) => resolveName(namespace, name))
    const before = JSON.stringify(wired)
    wired = wire(profile(), namespace, context)
    if (JSON.stringify(wired) === before) return
    source.advertise(wired.filter(({ on }) => on).map(({ spec }) => spec))
    for (const kept of newest.values()) kept.sent = false
  }

  function conflictOf({ spec, child }: Wired): string | null {
    if (child === null) {
      const others = source.publishersOf(spec.topic)
      return others.length > 0 ? `${spec.topic} is already published by ${others.join(', ')}.` : null
    }
    const known = parents.get(child)
    if (!known || performance.now() > known.until) return null
    const others = source.publishersOf(known.topic)
    if (others.length === 0) return null
    return `${known.parent} → ${child} is already published by ${others.length > 1 ? 'one of ' : ''}${others.join(', ')}.`
  }

  function hear(event: OutputEvent): void {
    if (event.type === 'topics')
      unheard = event.topics.filter(({ kind, type }) => !kind && messageKind(type)).map(({ name }) => name)
    if (event.type === 'odometry' && event.stamp > 0) skew = event.stamp - event.received
    if (event.type === 'transforms' && tfTopics.includes(event.topic)) {
      const until = event.static ? Infinity : performance.now() + OWNED_MS
      for (const { parent, child } of event.transforms)
        parents.set(child, { parent, topic: event.topic, until })
    }
    for (const { id, on, spec } of wired) {
      const build = OUTPUTS[id].from(event, context)
      if (build && spec.latched) newest.set(id, { build, sent: false })
      else if (build && on) source.publish(id, encodeMessage(build()))
    }
  }

  function sendLatched(id: OutputId): void {
    const kept = newest.get(id)
    const seconds = performance.now() / 1000
    if (!kept || kept.sent || seconds - (sentAt.get(id) ?? -Infinity) < (OUTPUTS[id].period ?? 0)) return
    kept.sent = true
    sentAt.set(id, seconds)
    source.publish(id, encodeMessage(kept.build()))
  }

  function tick(): void {
    const now = source.now()
    if (now !== null && skew !== null) advance(source.options.simTime ? now : now + skew)
    for (const output of wired) {
      if (output.on) sendLatched(output.id)
      const conflict = output.on && conflictOf(output)
      if (conflict && !warned.has(output.id))
        warn(
          `${conflict} Two owners will disturb the robot: stop the other, or turn off ros.publish.${output.id}.`,
        )
      if (conflict) warned.add(output.id)
      else warned.delete(output.id)
    }
  }

  reconfigure()
  const timer = setInterval(tick, TICK_MS)
  return {
    hear,
    reconfigure,
    view: () => ({
      lifecycle: source.lifecycle(),
      unheard,
      outputs: wired.map((output) => {
        const { id, label, target, on } = output
        return { id, label, target, on, conflict: conflictOf(output) }
      }),
    }),
    close: () => clearInterval(timer),
  }
}
