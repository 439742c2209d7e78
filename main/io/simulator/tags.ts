import { startOdometry, stepOdometry } from '../../estimation/odometry/odometry'
import { tagsSchema, type TagsConfig } from '../../estimation/tags/config'
import { between as between2, type Pose2 } from '../../math/se2'
import {
  between,
  compose,
  exp,
  fromPose2,
  fromRollPitchYaw,
  toRollPitchYaw,
  type Pose3,
  type Twist,
} from '../../math/se3'
import type { Message, Topic } from '../../messages'
import { STEP } from './body'
import { header, type Sensor } from './sensor'
import { NOMINAL, randomStream } from './truth'
import { castRay, ROUTE, type Point } from './world'

const POSES = '/pose_acquisition/poses'
const ODOMETRY = '/pose_acquisition/odometry'
export const TAG_TOPICS: Topic[] = [ODOMETRY, POSES].map((name) => ({
  name,
  type: 'geometry_msgs/msg/TransformStamped',
  kind: 'transforms',
}))

const ROBOT = { name: 'autobot03', tag: 402, height: 0.08 }
const TOWER = { height: 2.6, spacing: 4, reach: 3 }
const CAMERA = { near: 0.25, far: 1.5, halfAngle: 0.8 }
const STEPS_PER = { odometry: 4, moving: 8, fixed: 200 }
const SIGMA = { position: 0.008, angle: 0.012 }
const DEGREE = Math.PI / 180

const placed = (x: number, y: number, z: number, roll: number, yaw: number): Pose3 => ({
  position: [x, y, z],
  orientation: fromRollPitchYaw(roll, 0, yaw),
})

// The profile's default mounts, written out so that a mistake in those shows in the tests.
const BASE_FROM_TAG = compose(placed(0, 0, 0.055, 178 * DEGREE, 0), placed(0, 0, 0, 0, 90 * DEGREE))
const BASE_FROM_CAMERA = placed(0.075, 0, 0.025, -100 * DEGREE, -90 * DEGREE)

/** Route points that are far enough apart, each with the heading towards the next one. */
const stations = ROUTE.reduce<Pose2[]>((found, { x, y }, index) => {
  const next = ROUTE[(index + 1) % ROUTE.length]
  const crowded = found.some((other) => Math.hypot(other.x - x, other.y - y) < TOWER.spacing)
  return crowded ? found : [...found, { x, y, yaw: Math.atan2(next.y - y, next.x - x) }]
}, [])

/** Cameras on the ceiling that look straight down. */
export const WATCHTOWERS = stations.map(({ x, y, yaw }, index) => ({
  name: `watchtower${String(index + 1).padStart(2, '0')}`,
  pose: placed(x, y, TOWER.height, Math.PI, yaw),
}))

/** Two under each watchtower, of which the first has been surveyed. */
const FLOOR_TAGS = stations.flatMap(({ x, y, yaw }, station) =>
  [0.3, 0.9].map((ahead, index) => ({
    id: 300 + 2 * station + index,
    surveyed: index === 0,
    pose: placed(x + ahead * Math.cos(yaw), y + ahead * Math.sin(yaw), 0, Math.PI, yaw + index),
  })),
)

/** What the lab's owner would have written down. */
export const SIMULATED_TAGS: TagsConfig = tagsSchema.parse({
  robot: ROBOT.name,
  list: [
    ...FLOOR_TAGS.map(({ id, surveyed, pose }) => ({
      id,
      kind: 'floor',
      size: 0.16,
      ...(surveyed && { pose: { xyz: pose.position, rpy: toRollPitchYaw(pose.orientation) } }),
    })),
    { id: ROBOT.tag, kind: 'robot', name: ROBOT.name, size: 0.16 },
  ],
})

const spotOf = ({ position: [x, y] }: Pose3): Point => ({ x, y })

function inSight(from: Point, to: Point, reach: number): boolean {
  const distance = Math.hypot(to.x - from.x, to.y - from.y)
  return distance < reach && castRay(from.x, from.y, Math.atan2(to.y - from.y, to.x - from.x)) > distance
}

function transform(
  topic: string,
  step: number,
  parent: string,
  child: string,
  parentFromChild: Pose3,
): Message {
  const head = header(topic, parent, step)
  return {
    type: 'transforms',
    ...head,
    transforms: [{ stamp: head.stamp, parent, child, parentFromChild }],
    static: false,
    single: true,
  }
}

/** Of the sightings, `falseFraction` are wrong: half flipped, as a square's pose can be, and half misplaced. */
export function tagSightings(seed: number, falseFraction: number): Sensor {
  const noise = randomStream(seed, 'tags')
  const mistakes = randomStream(seed, 'falseTags')

  function sight(
    step: number,
    observer: string,
    mapFromCamera: Pose3,
    id: number,
    mapFromTag: Pose3,
  ): Message {
    const error = [0, 1, 2, 3, 4, 5].map((axis) =>
      noise.normal(axis < 3 ? SIGMA.position : SIGMA.angle),
    ) as Twist
    let seen = compose(between(mapFromCamera, mapFromTag), exp(error))
    const chance = mistakes.uniform()
    const off = (): number => mistakes.uniform(-1, 1)
    if (chance < falseFraction / 2) seen = compose(seen, placed(0, 0, 0, mistakes.uniform(0.6, 1.4), 0))
    else if (chance < falseFraction) seen = compose(seen, placed(off(), off(), 0, 0, Math.PI * off()))
    return transform(POSES, step, observer, String(id), seen)
  }

  return (step, body) => {
    const messages: Message[] = []
    if (step % STEPS_PER.fixed === 0) {
      for (const tower of WATCHTOWERS) {
        const seen = FLOOR_TAGS.filter(({ pose }) => inSight(spotOf(tower.pose), spotOf(pose), TOWER.reach))
        messages.push(...seen.map(({ id, pose }) => sight(step, tower.name, tower.pose, id, pose)))
      }
    }
    if (step % STEPS_PER.moving) return messages

    const { x, y, yaw } = body.mapFromBase
    const mapFromBase = placed(x, y, ROBOT.height, 0, yaw)
    for (const { name, pose } of WATCHTOWERS) {
      if (inSight(spotOf(pose), { x, y }, TOWER.reach)) {
        messages.push(sight(step, name, pose, ROBOT.tag, compose(mapFromBase, BASE_FROM_TAG)))
      }
    }
    for (const { id, pose } of FLOOR_TAGS) {
      const ahead = between2(body.mapFromBase, { ...spotOf(pose), yaw: 0 })
      const inView = ahead.x > CAMERA.near && Math.abs(Math.atan2(ahead.y, ahead.x)) < CAMERA.halfAngle
      if (inView && inSight({ x, y }, spotOf(pose), CAMERA.far)) {
        messages.push(sight(step, ROBOT.name, compose(mapFromBase, BASE_FROM_CAMERA), id, pose))
      }
    }
    return messages
  }
}

/** The robot's motion since its previous message, by its nominal geometry. */
export function odometryIncrements(): Sensor {
  let last = { left: 0, right: 0 }
  return (step, { wheels }) => {
    if (step % STEPS_PER.odometry) return []
    const turned = { left: wheels.left - last.left, right: wheels.right - last.right }
    last = { ...wheels }
    const { pose } = stepOdometry(startOdometry(), turned, STEPS_PER.odometry * STEP, NOMINAL)
    return [transform(ODOMETRY, step, ROBOT.name, ROBOT.name, fromPose2(pose))]
  }
}
