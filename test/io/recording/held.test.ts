import { expect, test } from 'vitest'
import { HeldMessages } from '../../../main/io/recording/held'
import { MEGABYTE } from '../../../main/limits'
import { counts } from '../../support/sample-messages'

test('messages that wait may fill 1,024 MB, and those released no longer count', () => {
  const held = new HeldMessages()
  const add = (time) => held.add({ ...counts(0), received: time }, 256 * MEGABYTE, 'a.mcap at byte 8')
  for (const time of [4, 3, 2, 1]) add(time)
  expect(held.release(2).map(({ received }) => received)).toEqual([1, 2])
  for (const time of [5, 6]) add(time)
  expect(() => add(7)).toThrow(/a\.mcap at byte 8: .* or 1024 MB lie in one chunk/)
})
