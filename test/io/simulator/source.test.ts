import { afterEach, expect, test, vi } from 'vitest'
import { simulateMessages } from '../../../main/io/simulator/simulation'
import { openSimulator } from '../../../main/io/simulator/source'

let source
function open(options) {
  const events = []
  source = openSimulator(options, (event) => events.push(event))
  return { events, last: (topic) => events.findLast((event) => event.topic === topic) }
}

function fakeClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'setImmediate', 'performance'] })
}

afterEach(async () => {
  await source.close()
  vi.useRealTimers()
})

test('at full speed it gives the messages of the core, and none after closing', async () => {
  const expected = [...simulateMessages({ seed: 5, duration: 4 }).messages]
  const { events } = open({ seed: 5, speed: Infinity })
  await vi.waitUntil(() => events.length > expected.length + 2, { timeout: 10_000, interval: 1 })
  await source.close()
  const count = events.length
  await new Promise((resolve) => setTimeout(resolve, 30))
  expect(events.length).toBe(count)
  expect(events.slice(0, 2).map(({ type }) => type)).toEqual(['topics', 'link'])
  expect(events.slice(2, expected.length + 2)).toEqual(expected)
})

test('it keeps pace with the clock times the speed', () => {
  fakeClock()
  const { events, last } = open({ speed: 2 })
  vi.advanceTimersByTime(1000)
  source.setSpeed(0.5)
  vi.advanceTimersByTime(1000)
  expect(last('/imu').stamp - events[2].stamp).toBeCloseTo(2.5, 1)
  expect(() => source.setSpeed(0)).toThrow('above zero')
})

test('a key takes over from the route, and the robot stops when it is not repeated', () => {
  fakeClock()
  open({})
  source.drive({ linear: 1, angular: 0 })
  vi.advanceTimersByTime(400)
  expect(source.state()).toEqual({ driver: 'manual', moving: true, speed: 1, blocked: false })
  vi.advanceTimersByTime(800)
  expect(source.state().moving).toBe(false)
  source.followRoute()
  vi.advanceTimersByTime(500)
  expect(source.state()).toMatchObject({ driver: 'route', moving: true })
})

test('after a drive it is carried back with its wheels still', () => {
  fakeClock()
  const { last } = open({ driver: 'manual', speed: 10 })
  source.perform({ drive: 'line', length: 1 })
  expect(source.state().driver).toBe('drive')
  vi.advanceTimersByTime(500)
  expect(source.state()).toMatchObject({ driver: 'manual', moving: false })
  const { positions } = last('/joint_states')
  expect(positions[0]).toBeCloseTo(1 / 0.05, 2)
  source.returnToStart()
  vi.advanceTimersByTime(50)
  expect(last('/ground_truth').pose.position).toEqual([0, 0, 0])
  expect(last('/joint_states').positions).toEqual(positions)
})
