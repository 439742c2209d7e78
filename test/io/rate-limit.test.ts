import { expect, onTestFinished, test, vi } from 'vitest'
import { createRateLimit } from '../../main/io/rate-limit'

test('only a flood is cut: not a backlog, another topic, the next second or a paused simulation', () => {
  vi.useFakeTimers({ toFake: ['performance'] })
  onTestFinished(() => void vi.useRealTimers())
  const notices = []
  const admits = createRateLimit((event) => notices.push(event))
  const passed = (topic, count, timeOf) =>
    Array.from({ length: count }, (_, i) => admits(topic, timeOf(i))).filter(Boolean).length
  expect(passed('/backlog', 30_000, (i) => i / 1000)).toBe(30_000)
  expect(passed('/flood', 32_768, (i) => i / 16_384)).toBe(20_000)
  expect(passed('/paused', 9000, () => 5)).toBe(9000)
  vi.advanceTimersByTime(1000)
  expect(passed('/paused', 9000, () => 5)).toBe(9000)
  expect(notices).toMatchObject([{ message: expect.stringContaining('/flood') }])
})
