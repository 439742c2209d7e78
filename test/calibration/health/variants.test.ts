import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { createHealthCheck } from '../../../main/calibration/health/check'
import { writeRecording } from '../../../main/io/recording/recorder'
import type { FaultName } from '../../../main/io/simulator/faults'
import { EPOCH } from '../../../main/io/simulator/sensor'
import { SIMULATED_TAGS } from '../../../main/io/simulator/tags'
import { conjugate, fromRollPitchYaw, rotate } from '../../../main/math/quaternion'
import { seededRandom } from '../../../main/math/random'
import { IDENTITY } from '../../../main/math/se3'
import type { Message, MessageOf, MessageType, Quaternion, StampedTransform } from '../../../main/messages'
import { checkRecording } from '../../../main/studio/health/recording'
import { healthSettings } from '../../../main/studio/health/settings'
import { scratchFolder } from '../../support/files'
import { checked, codesOf, drive, profileWith } from '../../support/health'

const full = drive({ duration: 13, tags: false })
const without = (messages: Message[], ...topics: string[]) =>
  messages.filter(({ topic }) => !topics.includes(topic))
const clean = drive({ duration: 18, scans: false, tags: false })
const secondsOf = ({ received }: Message) => received - EPOCH

function altered<Type extends MessageType>(
  messages: Message[],
  type: Type,
  change: (message: MessageOf<Type>) => Partial<MessageOf<Type>>,
) {
  return messages.map((each) => (each.type === type ? { ...each, ...change(each as MessageOf<Type>) } : each))
}
const withLinks = (messages: Message[], change: (link: StampedTransform) => Partial<StampedTransform>) =>
  altered(messages, 'transforms', ({ transforms }) => ({
    transforms: transforms.map((link) => ({ ...link, ...change(link) })),
  }))
const withWheels = (messages: Message[], change: (left: number, right: number) => number[]) =>
  altered(messages, 'joints', ({ positions }) => ({ positions: change(positions[0], positions[1]) }))
const restamped = (messages: Message[], change: (stamp: number) => number) =>
  withLinks(messages, ({ stamp }) => ({ stamp: change(stamp) })).map((each) => ({
    ...each,
    stamp: change(each.stamp),
  }))
const mountedAs = (messages: Message[], orientation: Quaternion) =>
  altered(messages, 'imu', ({ angular, acceleration }) => ({
    angular: rotate(conjugate(orientation), angular),
    acceleration: rotate(conjugate(orientation), acceleration),
  }))

describe('wheels', () => {
  const faults: FaultName[] = ['wheel-reversed', 'wheel-scale', 'wheel-slip']
  it.each(faults)('%s shows in odometry alone, by the gyro or by the laser', (fault) => {
    const messages = without(drive({ duration: 8, fault, tags: false }), '/joint_states')
    expect(codesOf(without(messages, '/scan'))).toEqual([fault])
    expect(codesOf(without(messages, '/imu'))).toEqual([fault])
  })

  it.each([
    ['right wheel counts backwards', (left: number, right: number) => [left, -right]],
    ['Both wheels count backwards', (left: number, right: number) => [-left, -right]],
    ['Left and right are swapped.', (left: number, right: number) => [right, left]],
    ['left wheel counts 2', (left: number, right: number) => [2.1 * left, right]],
  ])('tells that: %s', (words, change) => {
    expect(checked(withWheels(full, change)).findings.map(({ message }) => message)).toEqual([
      expect.stringContaining(words),
    ])
  })

  it("are read with the profile's signs and geometry", () => {
    const mirrored = withWheels(clean, (left, right) => [-left, right])
    expect(checked(mirrored).findings).toMatchObject([{ code: 'wheel-reversed', severity: 'warning' }])
    expect(codesOf(mirrored, { encoders: { left_reversed: true } })).toEqual([])
    expect(codesOf(clean, { wheels: { left_radius: 0.1, right_radius: 0.1 } })).toEqual(['wheel-scale'])
  })

  it('may be counts, of which the scale is not known without a profile', () => {
    const counts = (sign: number) =>
      without(clean, '/odom').map((each): Message => {
        if (each.type !== 'joints') return each
        const [left, right] = Array.from(each.positions, (angle) => Math.round(angle * 100))
        return { ...each, type: 'counts', left: sign * left, right }
      })
    expect(checked(counts(1))).toMatchObject({
      findings: [],
      unchecked: expect.arrayContaining([expect.stringContaining('The scale of the wheels')]),
    })
    expect(codesOf(counts(-1))).toEqual(['wheel-reversed'])
  })

  it('may count in degrees, or within one turn', () => {
    expect(codesOf(withWheels(clean, (...both) => both.map((angle) => angle * 57.3)))).toEqual([])
    expect(codesOf(withWheels(clean, (...both) => both.map((angle) => angle % (2 * Math.PI))))).toEqual([])
  })

  it('leave the gyro unchecked where there are none', () => {
    const { unchecked } = checked(without(clean, '/joint_states', '/odom'))
    expect(unchecked.join()).toContain("scale of /imu's gyro")
  })

  it('are said to be unchecked where their names give no sides', () => {
    const { findings, unchecked } = checked(altered(clean, 'joints', () => ({ names: ['m1', 'm2'] })))
    expect(findings).toEqual([])
    expect(unchecked.join()).toContain('encoders.left_joint')
  })

  it('of two robots are each compared with their own gyro', () => {
    const under = (name: string, messages: Message[]) =>
      messages.map((each) => ({ ...each, topic: name + each.topic }))
    const other = drive({ duration: 18, fault: 'wheel-scale', scans: false, tags: false })
    const both = [...under('/a', clean), ...under('/b', other)].sort((a, b) => a.received - b.received)
    expect(checked(both).findings).toMatchObject([{ code: 'wheel-scale', subject: '/b/odom' }])
  })

  it('keep their slips, as one finding, after the windows are dropped', () => {
    // Ten minutes on a circle, held fast for three seconds of each minute.
    const [imu, joints] = ['imu', 'joints'].map((type) => clean.find((each) => each.type === type))
    const circling = Array.from({ length: 6000 }, (_, i) => {
      const when = { stamp: EPOCH + i / 10, received: EPOCH + i / 10 }
      const held = i % 600 >= 100 && i % 600 < 130
      return [
        { ...imu, ...when, frame: 'base_link', angular: [0, 0, held ? 0 : 0.5] },
        { ...joints, ...when, positions: [0.1 * i, 0.4 * i] },
      ] as Message[]
    })
    const { findings } = checked(circling.flat())
    expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining('9 more times')])
  })
})

describe('an IMU', () => {
  it.each([
    ['on its side', fromRollPitchYaw(Math.PI / 2, 0, 1)],
    ['upside down', fromRollPitchYaw(Math.PI, 0, 0)],
  ])('%s is sound where its mount says so, and a fault of its own where not', (_, orientation) => {
    const turned = mountedAs(clean, orientation)
    const stated = withLinks(turned, ({ child }) =>
      child === 'imu_link' ? { parentFromChild: { ...IDENTITY, orientation } } : {},
    )
    expect(codesOf(stated)).toEqual([])
    expect(codesOf(turned)).toEqual(['imu-gravity'])
  })

  it('that gives gravity the wrong sign does not put the blame on the wheels', () => {
    expect(codesOf(altered(clean, 'imu', () => ({ acceleration: [0, 0, -9.8] })))).toEqual(['imu-gravity'])
  })

  it('is blamed where the laser sides with the wheels', () => {
    const slow = altered(full, 'imu', ({ angular }) => ({ angular: [0, 0, angular[2] / 2] }))
    expect(codesOf(slow)).toEqual(['imu-units'])
  })
})

describe('time', () => {
  it('may be simulated throughout, from zero and at half speed', () => {
    const slow = restamped(full, (stamp) => stamp - EPOCH).map((each) => ({
      ...each,
      received: 2 * each.received,
    }))
    expect(codesOf(slow)).toEqual([])
  })

  it('may be logged in bursts', () => {
    expect(codesOf(full.map((each) => ({ ...each, received: 2 * Math.ceil(each.received / 2) })))).toEqual([])
  })

  it('that is three seconds off on one computer is not taken for slip', () => {
    expect(codesOf(altered(full, 'scan', ({ stamp }) => ({ stamp: stamp + 3 })))).toEqual(['clock-mismatch'])
  })

  it('that is set back for every topic is one finding', () => {
    expect(codesOf(restamped(clean, (stamp) => (stamp > EPOCH + 10 ? stamp - 5 : stamp)))).toEqual([
      'stamp-backwards',
    ])
  })

  it('has one gap where everything drops out, and one where a topic stops', () => {
    const { findings } = checked(clean.filter((each) => Math.abs(secondsOf(each) - 9) > 1))
    expect(findings).toMatchObject([
      { code: 'message-gap', start: expect.closeTo(8, 1), end: expect.closeTo(10, 1) },
    ])
    expect(
      checked(clean.filter((each) => each.type !== 'imu' || secondsOf(each) < 12)).findings,
    ).toMatchObject([{ subject: '/imu', message: expect.stringContaining('stops') }])
  })

  it('has no gap in a pose that is latched, and sent only in motion', () => {
    const amcl = altered(clean, 'pose', (pose) =>
      pose.topic === '/map_pose'
        ? { topic: '/amcl_pose', stamp: pose.stamp - (secondsOf(pose) < 0.41 ? 500 : 0) }
        : {},
    )
    expect(
      codesOf(amcl.filter((each) => each.topic !== '/amcl_pose' || Math.abs(secondsOf(each) - 9) > 3)),
    ).toEqual([])
  })
})

describe('transforms', () => {
  it('that are merely noisy have one publisher', () => {
    const random = seededRandom(1)
    const noisy = withLinks(clean, () => ({
      parentFromChild: { ...IDENTITY, position: [random.normal(0.1), 0, 0] },
    }))
    expect(codesOf(noisy)).toEqual([])
  })

  it('conflict where a slower publisher has older stamps, which is no second finding', () => {
    const second = withLinks(
      clean.filter(({ topic }) => topic === '/tf').filter((_, i) => i % 7 === 0),
      ({ stamp }) => ({ stamp: stamp - 0.1, parentFromChild: IDENTITY }),
    )
    expect(codesOf([...clean, ...second].sort((a, b) => a.received - b.received))).toEqual(['tf-conflict'])
  })

  it('conflict, or have two parents, where static ones disagree', () => {
    const [mounts] = clean
    const again = (change: Partial<StampedTransform>) =>
      codesOf([
        mounts,
        ...withLinks([mounts], ({ child }) => (child === 'laser' ? change : {})),
        ...clean.slice(1),
      ])
    expect(again({})).toEqual([])
    expect(again({ parentFromChild: IDENTITY })).toEqual(['tf-conflict'])
    expect(again({ parent: 'imu_link' })).toEqual(['tf-two-parents'])
  })
})

describe('tags with a list', () => {
  const tags = drive({ duration: 10, scans: false })

  it('are unknown where it lacks them', () => {
    expect(codesOf(tags, { tags: SIMULATED_TAGS })).toEqual([])
    const list = SIMULATED_TAGS.list.filter(({ id }) => id !== 301)
    expect(checked(tags, { tags: { list } }).findings).toMatchObject([
      { code: 'tag-unknown', subject: 'tag 301' },
    ])
  })

  it('are duplicates where two cameras see one id in two places', async () => {
    const path = join(scratchFolder(), 'twins.mcap')
    await writeRecording(
      path,
      withLinks(tags, ({ child }) => (child === '305' ? { child: '301' } : {})),
    )
    const { findings } = await checkRecording({ path, profile: profileWith({ tags: SIMULATED_TAGS }) })
    expect(findings).toMatchObject([{ code: 'tag-duplicate', subject: 'tag 301' }])
  })
})

it('gives the same result however often it is asked, and takes values that are no numbers', () => {
  const messages = altered(drive({ duration: 8, fault: 'wheel-slip' }), 'imu', ({ stamp }) =>
    stamp === EPOCH + 1 ? { angular: [NaN, 0, Infinity], acceleration: [NaN, 0, 0] } : {},
  )
  const check = createHealthCheck(healthSettings(profileWith(), []))
  messages.forEach((message, i) => {
    check.push(message)
    if (i % 50 === 0) check.result()
  })
  expect(check.result()).toEqual(checked(messages))
  expect(codesOf(messages)).toEqual(['wheel-slip'])
})
