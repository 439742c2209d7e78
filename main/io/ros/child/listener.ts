import { messageOf } from '../../../errors'
import { messageKind } from '../decode'
import { CLOCK_TOPIC, type GraphTopic, type RosOptions } from '../protocol'
import type { Publishers } from './publishers'
import { type Endpoint, nodeArguments, qosOf, type Quality, type Rcl, RELIABLE, TRANSIENT_LOCAL } from './rcl'
import { createSeen } from './seen'

/** Ten seconds of a 200 Hz IMU. Grids are large, and only the newest matters. */
const DEPTH = 2000
const GRID_DEPTH = 2
const SPIN_MS = 20

/**
 * A subscription hears only publishers that offer at least what it asks for, so the first asks for what all
 * offer. Where only some latch, a second one fetches what those have kept.
 */
function qualitiesFor(endpoints: Pick<Endpoint, 'qos_profile'>[]): Quality[] {
  const offers = endpoints.map(({ qos_profile }) => qos_profile)
  const latching = offers.filter(({ durability }) => durability === TRANSIENT_LOCAL)
  const groups = latching.length > 0 && latching.length < offers.length ? [offers, latching] : [offers]
  return groups.map((group) => ({
    reliable: group.every(({ reliability }) => reliability === RELIABLE),
    latched: group.every(({ durability }) => durability === TRANSIENT_LOCAL),
  }))
}

/** Gives the function that reads the graph, and subscribes to what other nodes publish on it. */
export function createListener(
  rcl: Rcl,
  { namespace, simTime }: RosOptions,
  { foreign, isEcho }: Publishers,
  { onSample, warn }: { onSample(topic: string, cdr: Buffer): void; warn(message: string): void },
): () => GraphTopic[] {
  const node = rcl.createNode(...nodeArguments('studio', namespace))
  const topics = new Map<string, { key: string; type: string; subscriptions: object[] }>()
  node.spin(SPIN_MS)

  function subscribe(topic: string, type: string, qualities: Quality[]): object[] {
    const depth = topic === CLOCK_TOPIC ? 1 : messageKind(type) === 'grid' ? GRID_DEPTH : DEPTH
    const heard = qualities.length > 1 ? createSeen() : null
    const take = (cdr: Buffer): void => {
      if (isEcho(topic, cdr) || heard?.has(cdr)) return
      heard?.add(cdr)
      onSample(topic, cdr)
    }
    try {
      return qualities.map((quality) =>
        node.createSubscription(type, topic, { qos: qosOf(rcl, quality, depth), isRaw: true }, take),
      )
    } catch (error) {
      warn(`${topic} cannot be read. Check that ${type} is installed on this computer: ${messageOf(error)}`)
      return []
    }
  }

  function follow(name: string, types: string[]): GraphTopic {
    const endpoints = foreign(name, node.getPublishersInfoByTopic(name))
    const wanted = (type: string): boolean => messageKind(type) !== null || (simTime && name === CLOCK_TOPIC)
    const type = endpoints.map(({ topic_type }) => topic_type).find(wanted)
    if (type) {
      const qualities = qualitiesFor(endpoints.filter(({ topic_type }) => topic_type === type))
      const key = JSON.stringify([type, qualities])
      if (topics.get(name)?.key !== key) {
        topics.get(name)?.subscriptions.forEach((subscription) => node.destroySubscription(subscription))
        topics.set(name, { key, type, subscriptions: subscribe(name, type, qualities) })
      }
    }
    const known = topics.get(name)
    const publishers = endpoints.map(({ node_namespace, node_name }) =>
      node_name === '_NODE_NAME_UNKNOWN_'
        ? 'a node without a name'
        : `${node_namespace.replace(/\/$/, '')}/${node_name}`,
    )
    return {
      name,
      type: known?.type ?? types[0],
      publishers: [...new Set(publishers)].sort(),
      subscribed: Boolean(known?.subscriptions.length),
    }
  }

  return () =>
    node.getTopicNamesAndTypes().map(({ name, types }) => {
      try {
        return follow(name, types)
      } catch {
        // Plain DDS programs can make topics whose names ROS refuses to look up.
        return { name, type: types[0], publishers: [], subscribed: false }
      }
    })
}
