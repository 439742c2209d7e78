/** The process that holds ROS. It keeps nothing that the studio cannot give to its successor. */

import { messageOf } from '../../../errors'
import { type FromChild, MOST_QUEUED, type Sample, type ToChild } from '../protocol'
import { createListener } from './listener'
import { createPublishers, type Publishers } from './publishers'
import { loadRcl, type Rcl } from './rcl'

const GRAPH_PERIOD_MS = 250
/** Discovery takes a moment, and topics should be chosen from the whole graph. */
const DISCOVERY_MS = 1000

let rcl: Rcl | null = null
let publishers: Publishers | null = null
let samples: Sample[] = []
let flushing = false
let queued = 0
let dropped = 0

function tell(message: FromChild, done: () => void = () => {}): void {
  process.send?.(message, done)
}

function flush(): void {
  const bytes = samples.reduce((sum, [, , data]) => sum + data.length, 0)
  tell({ type: 'samples', samples, dropped }, () => (queued -= bytes))
  samples = []
  dropped = 0
  flushing = false
}

function onSample(topic: string, cdr: Buffer): void {
  if (queued > MOST_QUEUED) return void dropped++
  const data = cdr.toString('base64')
  queued += data.length
  samples.push([topic, Date.now() / 1000, data])
  if (!flushing) setImmediate(flush)
  flushing = true
}

async function start({ options, lifecycle, own }: Extract<ToChild, { type: 'start' }>): Promise<void> {
  // Set here, so that it wins over the setup file's.
  if (options.domain !== null) process.env.ROS_DOMAIN_ID = String(options.domain)
  const loaded = loadRcl(options.rclnodejs)
  await loaded.init(undefined, [])
  rcl = loaded
  const nodes = createPublishers(rcl, { namespace: options.namespace, lifecycle, own }, (state) =>
    tell({ type: 'lifecycle', state }),
  )
  const readGraph = createListener(rcl, options, nodes, {
    onSample,
    warn: (message) => tell({ type: 'warning', message }),
  })
  await new Promise((resolve) => setTimeout(resolve, DISCOVERY_MS))
  publishers = nodes

  let told = ''
  const survey = (): void => {
    const graph: FromChild = { type: 'graph', topics: readGraph(), own: nodes.own() }
    if (JSON.stringify(graph) !== told) tell(graph)
    told = JSON.stringify(graph)
  }
  survey()
  setInterval(survey, GRAPH_PERIOD_MS)
  tell({ type: 'ready' })
}

function leave(): void {
  try {
    rcl?.shutdown()
  } finally {
    process.exit()
  }
}

process.on('message', (message: ToChild) => {
  if (message.type === 'start')
    start(message).catch((error) => tell({ type: 'failed', reason: messageOf(error) }, leave))
  else if (message.type === 'publishers') publishers?.set(message.publishers)
  else publishers?.publish(message.id, Buffer.from(message.data, 'base64'))
})
// The channel closes however the studio ends, even when it is killed.
process.on('disconnect', leave)
if (!process.connected) leave()
