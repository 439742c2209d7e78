/** What the studio and its ROS process say to each other. It is JSON, as the two may run different Nodes. */

import { LIMITS } from '../../limits'

export type LifecycleState = 'unconfigured' | 'inactive' | 'active' | 'finalized'

export const LIFECYCLE_NODE = 'fusion'
export const CLOCK_TOPIC = '/clock'
/** Either side drops messages, and says so, rather than queue more bytes than this for the other. */
export const MOST_QUEUED = LIMITS.rosQueueBytes

export interface RosOptions {
  setupFile: string | null
  node: string | null
  rclnodejs: string | null
  domain: number | null
  namespace: string
  simTime: boolean
  autostart: boolean
}

export interface PublisherSpec {
  id: string
  /** Without the prefix that all the studio's nodes have. */
  node: string
  topic: string
  type: string
  latched: boolean
}

export interface GraphTopic {
  name: string
  type: string
  /** The nodes that publish it, other than the studio's own. */
  publishers: string[]
  subscribed: boolean
}

/** `data` is CDR in base64. */
export type Sample = [topic: string, received: number, data: string]

export type ToChild =
  /** `own` holds the publishers of earlier processes, which stay in the graph for a while after a crash. */
  | { type: 'start'; options: RosOptions; lifecycle: LifecycleState; own: string[] }
  | { type: 'publishers'; publishers: PublisherSpec[] }
  | { type: 'publish'; id: string; data: string }

export type FromChild =
  | { type: 'ready' }
  | { type: 'failed'; reason: string }
  | { type: 'warning'; message: string }
  | { type: 'graph'; topics: GraphTopic[]; own: string[] }
  | { type: 'lifecycle'; state: LifecycleState }
  | { type: 'samples'; samples: Sample[]; dropped: number }
