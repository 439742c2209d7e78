import { once } from 'node:events'
import { FoxgloveServer } from '@foxglove/ws-protocol'
import { onTestFinished } from 'vitest'
import { WebSocketServer } from 'ws'
import { encodeMessage, isLatched, rosTypeOf, splitSeconds } from '../../main/io/ros/encode'

export function nanoseconds(time: number) {
  const [seconds, rest] = splitSeconds(time)
  return BigInt(seconds) * 1_000_000_000n + BigInt(rest)
}

/** Foxglove's own server on loopback. Like foxglove_bridge, it repeats latched messages to a new subscriber. */
export async function startBridge({ subprotocol = 'foxglove.websocket.v1', port = 0, ...options } = {}) {
  const server = new FoxgloveServer({ name: 'test', capabilities: ['time', 'clientPublish'] })
  const sockets = new WebSocketServer({
    host: '127.0.0.1',
    port,
    verifyClient: ({ req }) => req.headers['sec-websocket-protocol'].split(/,\s*/).includes(subprotocol),
    handleProtocols: () => subprotocol,
    ...options,
  })
  const channels = new Map<string, number>()
  const latched = new Map()
  const subscribed = new Set<number>()
  const requests = []
  const send = (id, message) => server.sendMessage(id, nanoseconds(message.received), encodeMessage(message))
  sockets.on('connection', (socket) => {
    socket.on('message', (data, binary) => requests.push(binary ? 'binary' : JSON.parse(String(data)).op))
    server.handleConnection(socket, 'studio')
  })
  server.on('unsubscribe', (id) => subscribed.delete(id))
  server.on('subscribe', (id) => {
    subscribed.add(id)
    if (latched.has(id)) send(id, latched.get(id))
  })
  await once(sockets, 'listening')
  port = sockets.address().port

  function advertise(topic, schemaName, encoding = 'cdr') {
    channels.set(topic, server.addChannel({ topic, schemaName, encoding, schema: '' }))
    return channels.get(topic)
  }
  function stop() {
    for (const socket of sockets.clients) socket.terminate()
    return new Promise((done) => sockets.close(done))
  }
  onTestFinished(stop)
  return {
    server,
    sockets,
    port,
    url: `ws://127.0.0.1:${port}`,
    channels,
    requests,
    advertise,
    stop,
    subscribed: () => [...channels].flatMap(([topic, id]) => (subscribed.has(id) ? [topic] : [])),
    /** Advertises the topic if it is new. */
    publish(message) {
      const id = channels.get(message.topic) ?? advertise(message.topic, rosTypeOf(message))
      if (isLatched(message)) latched.set(id, message)
      send(id, message)
    },
  }
}
