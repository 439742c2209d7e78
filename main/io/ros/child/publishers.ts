import { LIFECYCLE_NODE, type LifecycleState, type PublisherSpec } from '../protocol'
import { type Endpoint, nodeArguments, type Publisher, qosOf, type Rcl, type RosNode } from './rcl'
import { createSeen, type Seen } from './seen'

export interface Publishers {
  set(specs: PublisherSpec[]): void
  publish(id: string, cdr: Buffer): void
  /** The endpoints that are not the studio's. */
  foreign(topic: string, endpoints: Endpoint[]): Endpoint[]
  isEcho(topic: string, cdr: Buffer): boolean
  own(): string[]
}

interface Open {
  spec: PublisherSpec
  node: RosNode
  publisher: Publisher
  /** Until its own endpoint has shown in the graph: those that were there before it. */
  earlier: Set<string> | null
}

const DEPTH = 10
const SPIN_MS = 100
const gidOf = ({ endpoint_gid }: Endpoint): string => Buffer.from(endpoint_gid).toString('hex')

/** The studio's nodes. A publisher exists only while it is wanted, so listening shows none on the graph. */
export function createPublishers(
  rcl: Rcl,
  start: { namespace: string; lifecycle: LifecycleState; own: string[] },
  onLifecycle: (state: LifecycleState) => void,
): Publishers {
  const fusion = rcl.createLifecycleNode(...nodeArguments(LIFECYCLE_NODE, start.namespace))
  const nodes = new Map<string, RosNode>([[LIFECYCLE_NODE, fusion]])
  const open = new Map<string, Open>()
  const latched = new Map<string, Buffer>()
  const sent = new Map<string, Seen>()
  const own = new Set(start.own)
  let specs: PublisherSpec[] = []
  let state = start.lifecycle

  if (state === 'inactive' || state === 'active') fusion.configure()
  if (state === 'active') fusion.activate()
  if (state === 'finalized') fusion.shutdown()

  const changeState = fusion._onChangeState.bind(fusion)
  fusion._onChangeState = (request, response) => {
    let result = { success: false }
    try {
      changeState(request, { __proto__: response, send: (given) => (result = given) } as typeof response)
    } catch {
      // rclnodejs throws at a transition that the state does not allow, and would leave the caller waiting.
    }
    if (fusion.currentState.label !== state) {
      state = fusion.currentState.label as LifecycleState
      if (state === 'unconfigured')
        for (const { id, node } of specs) if (node === LIFECYCLE_NODE) latched.delete(id)
      arrange()
      for (const { spec } of open.values()) if (spec.node === LIFECYCLE_NODE) sendLatched(spec.id)
      onLifecycle(state)
    }
    response.send(result)
  }
  fusion.spin(SPIN_MS)

  function send(id: string, cdr: Buffer): void {
    const { spec, publisher } = open.get(id) ?? {}
    if (!spec || !publisher || (spec.node === LIFECYCLE_NODE && state !== 'active')) return
    const seen = sent.get(spec.topic) ?? createSeen()
    sent.set(spec.topic, seen)
    seen.add(cdr)
    publisher.publish(cdr)
  }

  function sendLatched(id: string): void {
    const cdr = latched.get(id)
    if (cdr) send(id, cdr)
  }

  function arrange(): void {
    const configured = state === 'inactive' || state === 'active'
    const wanted = specs.filter(({ node }) => configured || node !== LIFECYCLE_NODE)
    for (const [id, { spec, node, publisher }] of open) {
      if (wanted.some((other) => JSON.stringify(other) === JSON.stringify(spec))) continue
      node.destroyPublisher(publisher)
      open.delete(id)
    }
    for (const spec of wanted.filter(({ id }) => !open.has(id))) {
      const node = nodes.get(spec.node) ?? rcl.createNode(...nodeArguments(spec.node, start.namespace))
      nodes.set(spec.node, node)
      const earlier = new Set(node.getPublishersInfoByTopic(spec.topic).map(gidOf))
      const qos = qosOf(rcl, { reliable: true, latched: spec.latched }, spec.latched ? 1 : DEPTH)
      open.set(spec.id, {
        spec,
        node,
        earlier,
        publisher: node.createPublisher(spec.type, spec.topic, { qos }),
      })
      sendLatched(spec.id)
    }
  }

  return {
    set(given) {
      specs = given
      for (const id of latched.keys()) if (!specs.some((spec) => spec.id === id)) latched.delete(id)
      arrange()
    },
    publish(id, cdr) {
      if (specs.some((spec) => spec.id === id && spec.latched)) latched.set(id, cdr)
      send(id, cdr)
    },
    // Names alone would not do: a second studio on the graph has the same ones.
    foreign(topic, endpoints) {
      for (const entry of open.values()) {
        const { spec, node, earlier } = entry
        if (!earlier || spec.topic !== topic) continue
        const mine = endpoints
          .filter((end) => end.node_name === node.name() && end.node_namespace === node.namespace())
          .map(gidOf)
          .find((gid) => !earlier.has(gid) && !own.has(gid))
        if (!mine) continue
        own.add(mine)
        entry.earlier = null
      }
      return endpoints.filter((endpoint) => !own.has(gidOf(endpoint)))
    },
    isEcho: (topic, cdr) => sent.get(topic)?.has(cdr) ?? false,
    own: () => [...own],
  }
}
