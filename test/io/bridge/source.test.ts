import { once } from 'node:events'
import { createServer } from 'node:http'
import { ros1 } from '@foxglove/rosmsg-msgs-common'
import { MessageWriter } from '@foxglove/rosmsg-serialization'
import { expect, onTestFinished, test, vi } from 'vitest'
import { UserError } from '../../../main/errors'
import { completeUrl } from '../../../main/io/bridge/address'
import { openBridge } from '../../../main/io/bridge/source'
import { rosTypeOf } from '../../../main/io/ros/encode'
import { nanoseconds, startBridge } from '../../support/bridge'
import { counts, EPOCH, everyType, grid, transforms } from '../../support/sample-messages'

const until = (check) => vi.waitFor(check, { timeout: 5000, interval: 5 })

async function listen(bridge, options = {}) {
  const events = []
  const source = await openBridge({ url: bridge.url, beat: 0.1, ...options }, (event) => events.push(event))
  onTestFinished(() => source.close())
  const all = (type) => events.filter((event) => event.type === type)
  return {
    source,
    events,
    all,
    link: () => all('link').at(-1),
    topics: () => all('topics').at(-1).topics,
    notices: () => all('notice').map(({ level, message }) => `${level}: ${message}`),
  }
}

async function withCounts(serverOptions = {}, options = {}) {
  const bridge = await startBridge(serverOptions)
  bridge.advertise('/counts', rosTypeOf(counts(0)))
  const studio = await listen(bridge, options)
  await until(() => expect(bridge.subscribed()).toEqual(['/counts']))
  return { bridge, studio, times: () => studio.all('counts').map(({ received }) => received) }
}

test.each(['foxglove.websocket.v1', 'foxglove.sdk.v1'])('every type arrives over %s', async (subprotocol) => {
  const bridge = await startBridge({ subprotocol })
  const messages = everyType(EPOCH + 0.5)
  for (const message of messages) bridge.advertise(message.topic, rosTypeOf(message))
  bridge.advertise('/camera', 'sensor_msgs/msg/Image')
  bridge.advertise('/json_imu', 'sensor_msgs/msg/Imu', 'json')
  const studio = await listen(bridge)
  await until(() => expect(bridge.subscribed()).toEqual(messages.map(({ topic }) => topic)))
  messages.forEach(bridge.publish)
  await until(() => expect(studio.events.filter((event) => event.topic)).toEqual(messages))
  const listedOnly = studio.topics().filter(({ kind }) => !kind)
  expect(listedOnly.map(({ name }) => name)).toEqual(['/camera', '/json_imu'])
  await studio.source.close()
  expect(bridge.requests).toEqual(['subscribe'])
})

test('a ROS 1 bridge is understood', async () => {
  const bridge = await startBridge()
  const id = bridge.advertise('/joint_states', 'sensor_msgs/JointState', 'ros1')
  const studio = await listen(bridge)
  await until(() => expect(bridge.subscribed()).toHaveLength(1))
  const writer = new MessageWriter([ros1['sensor_msgs/JointState'], ros1['std_msgs/Header']])
  const header = { seq: 7, stamp: { sec: 12, nsec: 5e8 }, frame_id: '/base' }
  const bytes = writer.writeMessage({ header, name: ['left'], position: [1.5], velocity: [], effort: [] })
  bridge.server.sendMessage(id, nanoseconds(13), bytes)
  const expected = { stamp: 12.5, received: 13, frame: 'base', names: ['left'], positions: [1.5] }
  await until(() => expect(studio.all('joints')).toMatchObject([expected]))
})

test('channels come and go, and a topic that was heard stays listed', async () => {
  const { bridge, studio, times } = await withCounts()
  const names = () => studio.topics().map(({ name }) => name)
  bridge.publish(counts(1))
  await until(() => expect(times()).toEqual([1]))
  const imu = bridge.advertise('/imu', 'sensor_msgs/msg/Imu')
  await until(() => expect(bridge.subscribed()).toEqual(['/counts', '/imu']))
  expect(names()).toEqual(['/counts', '/imu'])
  bridge.server.removeChannel(bridge.channels.get('/counts'))
  bridge.server.removeChannel(imu)
  await until(() => expect(names()).toEqual(['/counts']))
  bridge.advertise('/counts', rosTypeOf(counts(0)))
  await until(() => expect(bridge.subscribed()).toContain('/counts'))
  bridge.publish(counts(2))
  await until(() => expect(times()).toEqual([1, 2]))
})

test('time never runs back, except with a restart', async () => {
  const { bridge, studio, times } = await withCounts()
  for (const time of [100, 101, 100.75, 102, 3, 4]) bridge.publish(counts(time))
  await until(() => expect(times()).toHaveLength(6))
  expect(times().slice(1)).toEqual([101, 101, 102, 3, 4])
  const order = studio.events.flatMap((event) => (event.type === 'restart' ? 'restart' : (event.stamp ?? [])))
  expect(order).toEqual([100, 101, 100.75, 102, 'restart', 3, 4])
})

test('what was latched an hour ago neither starts nor rewinds the clock', async () => {
  const { bridge, studio } = await withCounts()
  bridge.publish(transforms(EPOCH - 3600, '/tf_static'))
  await until(() => expect(bridge.subscribed()).toHaveLength(2))
  bridge.publish(counts(EPOCH))
  bridge.publish(counts(EPOCH))
  bridge.publish(grid(EPOCH - 3600))
  await until(() => expect(studio.all('grid')).toHaveLength(1))
  expect(studio.events.flatMap(({ received }) => received ?? [])).toEqual([EPOCH, EPOCH, EPOCH, EPOCH])
  expect(studio.all('restart')).toEqual([])
})

test('simulated time overrides the times on messages', async () => {
  const { bridge, studio, times } = await withCounts()
  for (const time of [20, 21, 0.5]) {
    bridge.server.broadcastTime(nanoseconds(time))
    bridge.publish(counts(EPOCH))
  }
  await until(() => expect(times()).toEqual([20, 21, 0.5]))
  expect(studio.all('restart')).toHaveLength(1)
})

test('statuses and damage are told once each, and the stream goes on', async () => {
  const { bridge, studio, times } = await withCounts()
  const [socket] = bridge.sockets.clients
  for (let round = 0; round < 2; round++) {
    bridge.server.sendStatus({ level: 2, message: 'No definition of my_msgs/Thing' })
    for (const frame of ['{"op":', 'null', '{"op":"advertise","channels":7}', Buffer.of(1, 1), Buffer.of()])
      socket.send(frame)
    bridge.server.sendMessage(bridge.channels.get('/counts'), 1n, Uint8Array.of(0, 1, 0, 0, 9))
  }
  socket.send('{"op":"somethingNew"}')
  bridge.publish(counts(5))
  await until(() => expect(times()).toEqual([5]))
  expect(studio.notices()).toEqual([
    'error: The bridge says: No definition of my_msgs/Thing',
    expect.stringMatching(/^warning: A damaged frame/),
    expect.stringMatching(/^warning: A message on \/counts was skipped: it is shorter/),
  ])
})

test('a latched map that is too large costs only the map', async () => {
  const { bridge, studio, times } = await withCounts({}, { largestMessage: 2 ** 20 })
  bridge.publish(grid(1, 0, 2 ** 20))
  await until(() => expect(studio.notices().join()).toContain('over 1 MiB'))
  await until(() =>
    expect(studio.topics()).toContainEqual(expect.objectContaining({ name: '/map', kind: null })),
  )
  await until(() => expect(bridge.subscribed()).toEqual(['/counts']))
  bridge.publish(counts(2))
  await until(() => expect(times()).toEqual([2]))
})

test('it subscribes again to a restarted bridge whose channels have other numbers', async () => {
  const { bridge, studio, times } = await withCounts()
  bridge.publish(counts(1))
  await until(() => expect(times()).toEqual([1]))
  await bridge.stop()
  await until(() => expect(studio.link().state).toBe('reconnecting'))
  await new Promise((done) => setTimeout(done, 200))
  const again = await startBridge({ port: bridge.port, subprotocol: 'foxglove.sdk.v1' })
  again.advertise('/imu', 'sensor_msgs/msg/Imu')
  again.advertise('/counts', rosTypeOf(counts(0)))
  await until(() => expect(again.subscribed()).toHaveLength(2))
  again.publish(counts(9))
  again.publish(counts(9))
  await until(() => expect(times()).toEqual([1, 9, 9]))
  expect(studio.notices()).toEqual([expect.stringContaining("8 s of the robot's data were missed")])
  expect(studio.all('link').filter(({ state }) => state === 'live')).toHaveLength(2)
  expect(studio.all('restart')).toEqual([])
})

test('a quiet robot is told from a dead link', async () => {
  const quiet = await withCounts({}, { beat: 0.05 })
  const dead = await withCounts({ autoPong: false }, { beat: 0.05 })
  await until(() => expect(dead.studio.link().detail).toContain('has stopped answering'))
  expect(quiet.studio.all('link').map(({ state }) => state)).toEqual(['connecting', 'silent'])
})

test('closing ends the attempts to reconnect', async () => {
  const { bridge, studio } = await withCounts()
  await bridge.stop()
  await until(() => expect(studio.link().state).toBe('reconnecting'))
  await studio.source.close()
  const again = await startBridge({ port: bridge.port })
  await new Promise((done) => setTimeout(done, 600))
  expect(again.sockets.clients.size).toBe(0)
})

test('a first connection that fails names the likely fix', async () => {
  const fail = (url) => openBridge({ url, beat: 0.05 }, () => {}).catch((error) => error)
  const web = createServer((request, response) => request.url === '/' && response.end()).listen(
    0,
    '127.0.0.1',
  )
  await once(web, 'listening')
  const address = `127.0.0.1:${web.address().port}`
  expect((await fail(address)).message).toContain('is not a foxglove_bridge')
  expect((await fail(`wss://${address}`)).message).toContain('Write ws://')
  expect((await fail(`${address}/mute`)).message).toContain('does not answer')
  web.closeAllConnections()
  await once(web.close(), 'close')
  const refused = await fail(address)
  expect(refused).toBeInstanceOf(UserError)
  expect(refused.message).toMatch(`Nothing listens at ws://${address}`)
})

test.each([
  [' robot.local ', 'ws://robot.local:8765'],
  ['10.0.0.2:9000', 'ws://10.0.0.2:9000'],
  ['WS://robot/', 'ws://robot:8765'],
  ['robot:80', 'ws://robot:80'],
  ['ws', 'ws://ws:8765'],
  ['http://robot:8765/#x', 'ws://robot:8765'],
  ['https://fleet.example/r1?key=2', 'wss://fleet.example/r1?key=2'],
  ['fd00::7', 'ws://[fd00::7]:8765'],
])('%s is completed', (typed, url) => {
  expect(completeUrl(typed)).toBe(url)
  expect(completeUrl(url)).toBe(url)
})

test.each(['', 'my robot', 'ws://', 'ws:/robot', 'ws//robot', 'ftp://robot', 'robot:99999', '/dev/ttyUSB0'])(
  '"%s" is refused',
  (typed) => expect(() => completeUrl(typed)).toThrow(UserError),
)
