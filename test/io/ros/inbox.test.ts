import { MessageWriter } from '@foxglove/rosmsg2-serialization'
import { expect, test } from 'vitest'
import { encodeMessage } from '../../../main/io/ros/encode'
import { createInbox } from '../../../main/io/ros/inbox'
import { transforms } from '../../support/sample-messages'

const clockWriter = new MessageWriter([{ definitions: [{ name: 'clock', type: 'time' }] }])
const topic = (name) => ({ name, type: 'tf2_msgs/msg/TFMessage', publishers: ['/robot'], subscribed: true })

function start(simTime: boolean) {
  const events: object[] = []
  const inbox = createInbox(simTime, (event) => events.push(event))
  inbox.graph([topic('/tf'), topic('/tf_static')])
  events.length = 0
  const take = (name, bytes) => inbox.take([name, 1e9, Buffer.from(bytes).toString('base64')])
  return {
    events,
    inbox,
    take,
    send: (name) => take(name, encodeMessage(transforms(1, name) as never)),
    tick: (sec) => take('/clock', clockWriter.writeMessage({ clock: { sec, nanosec: 0 } })),
  }
}

test('simulated time dates the messages, keeps early latched ones, and restarts when it goes back', () => {
  const { events, send, tick } = start(true)
  send('/tf')
  send('/tf_static')
  tick(50)
  tick(51)
  send('/tf')
  tick(2)
  expect(events).toMatchObject([
    { topic: '/tf_static', received: 50 },
    { topic: '/tf', received: 51 },
    { type: 'restart' },
  ])
})

test('a damaged message is reported once, and a topic outlasts its publisher', () => {
  const { events, inbox, take, send } = start(false)
  take('/tf', [0, 1, 0, 0, 9])
  take('/tf', [0, 1, 0, 0, 9])
  inbox.graph([])
  send('/tf')
  expect(events).toMatchObject([
    { type: 'notice', message: expect.stringContaining('/tf') },
    { topic: '/tf', received: 1e9 },
  ])
})
