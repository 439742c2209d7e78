import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'
import { messageOf } from '../../../errors'

// The part of rclnodejs that is used. Its own types are absent wherever ROS is.

export interface Endpoint {
  node_name: string
  node_namespace: string
  topic_type: string
  endpoint_gid: number[]
  qos_profile: { reliability: number; durability: number }
}

export interface Publisher {
  publish(cdr: Buffer): void
}

export interface RosNode {
  name(): string
  namespace(): string
  spin(timeoutMs: number): void
  getTopicNamesAndTypes(): { name: string; types: string[] }[]
  getPublishersInfoByTopic(topic: string): Endpoint[]
  createPublisher(type: string, topic: string, options: { qos: object }): Publisher
  destroyPublisher(publisher: Publisher): void
  createSubscription(
    type: string,
    topic: string,
    options: { qos: object; isRaw: true },
    take: (cdr: Buffer) => void,
  ): object
  destroySubscription(subscription: object): void
}

export interface LifecycleNode extends RosNode {
  currentState: { label: string }
  configure(): void
  activate(): void
  shutdown(): void
  _onChangeState(request: object, response: { send(result: { success: boolean }): void }): void
}

type NodeArguments = [name: string, namespace: string, context: undefined, options: object]

export interface Rcl {
  init(context: undefined, argv: string[]): Promise<void>
  shutdown(): void
  createNode(...args: NodeArguments): RosNode
  createLifecycleNode(...args: NodeArguments): LifecycleNode
  QoS: new (history: number, depth: number, reliability: number, durability: number) => object
}

// As rmw numbers them.
const KEEP_LAST = 1
export const RELIABLE = 1
const BEST_EFFORT = 2
export const TRANSIENT_LOCAL = 1
const VOLATILE = 2

export interface Quality {
  reliable: boolean
  latched: boolean
}

export function qosOf(rcl: Rcl, { reliable, latched }: Quality, depth: number): object {
  return new rcl.QoS(
    KEEP_LAST,
    depth,
    reliable ? RELIABLE : BEST_EFFORT,
    latched ? TRANSIENT_LOCAL : VOLATILE,
  )
}

export function nodeArguments(name: string, namespace: string): NodeArguments {
  const options = { startParameterServices: false, startTypeDescriptionService: false, enableRosout: false }
  return [`wheelwright_${name}`, namespace, undefined, options]
}

/** The file that rclnodejs will load: its own build for this Ubuntu and this ROS, or else the compiled one. */
function addonIn(folder: string): string | undefined {
  const { platform, arch, env } = process
  const release = existsSync('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : ''
  const codename = /^VERSION_CODENAME=(.*)$/m.exec(release)?.[1]
  return [
    join(
      folder,
      'prebuilds',
      `${platform}-${arch}`,
      `${env.ROS_DISTRO}-${codename}-${arch}-node-rclnodejs.node`,
    ),
    join(folder, 'build', 'Release', 'rclnodejs.node'),
  ].find(existsSync)
}

/** Where its addon does not load, importing rclnodejs starts a rebuild that deletes it. So that is tried first. */
export function loadRcl(given: string | null): Rcl {
  const [major, minor] = process.versions.node.split('.').map(Number)
  if (major < 20 || (major === 20 && minor < 20))
    throw new Error(
      `it needs Node 20.20 or later, and ${process.execPath} is ${process.version}. Name a newer one as ros.node in the profile`,
    )
  if (!process.env.AMENT_PREFIX_PATH || !process.env.ROS_DISTRO)
    throw new Error('the setup file is not that of a ROS 2 installation. Check ros.setup_file in the profile')

  const folders = given
    ? [resolve(given)]
    : (createRequire(__filename).resolve.paths('rclnodejs') ?? []).map((path) => join(path, 'rclnodejs'))
  const folder = folders.find((path) => existsSync(join(path, 'package.json')))
  const advice =
    'Run npm install with ROS 2 sourced, or name the folder of a working rclnodejs as ros.rclnodejs in the profile'
  if (!folder) throw new Error(`rclnodejs is not installed${given ? ` in ${given}` : ''}. ${advice}`)
  const addon = addonIn(folder)
  if (!addon) throw new Error(`the rclnodejs in ${folder} has not been built. ${advice}`)
  const load = createRequire(join(folder, 'package.json'))
  try {
    load(addon)
  } catch (error) {
    const why = messageOf(error).split('\n')[0]
    throw new Error(
      `the rclnodejs in ${folder} does not load with ROS 2 ${process.env.ROS_DISTRO} (${why}). ${advice}`,
      { cause: error },
    )
  }
  const loaded = load(folder)
  return loaded.default ?? loaded
}
