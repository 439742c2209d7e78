import type { JointNames } from '../../estimation/odometry/joints'
import type { Encoders, WheelGeometry } from '../../estimation/odometry/types'
import type { TagsConfig } from '../../estimation/tags/config'
import type { Roles } from '../../estimation/topics'
import type { Message, Topic } from '../../messages'

export const FINDING_CODES = [
  'wheel-reversed',
  'wheel-scale',
  'counter-wrap',
  'wheel-slip',
  'covariance-zero',
  'covariance-huge',
  'stamp-missing',
  'stamp-backwards',
  'clock-mismatch',
  'message-gap',
  'imu-gravity',
  'imu-units',
  'tf-two-parents',
  'tf-conflict',
  'tf-missing',
  'tag-unknown',
  'tag-duplicate',
  'tag-flip',
  'config-shape',
  'config-double-absolute',
  'map-unknown-as-free',
  'map-origin-yaw',
] as const
export type FindingCode = (typeof FINDING_CODES)[number]

export type Severity = 'error' | 'warning' | 'info'

/** The pages whose result a finding can spoil. */
export type Concern = 'wheels' | 'filter' | 'tags' | 'map'

/** At most a few hundred points. Times are seconds from the start of the input, rising. */
export interface EvidencePlot {
  unit: string
  t: number[]
  /** One or two lines. */
  series: { label: string; values: (number | null)[] }[]
}

export interface Finding {
  code: FindingCode
  severity: Severity
  /** A topic, a frame, a tag or a parameter. */
  subject: string
  message: string
  fix: string
  /** Seconds from the start of the input. */
  start?: number
  end?: number
  plot?: EvidencePlot
  /** Of a text file: the lines from number `first` on, around the `line` at fault. */
  excerpt?: { first: number; line: number; lines: string[] }
  concerns: Concern[]
}

export interface HealthResult {
  /** The file, or the live source. */
  input: string
  /** Seconds; null for a file that is no recording. */
  duration: number | null
  findings: Finding[]
  /** What could not be checked, and why: silence about these is no clean bill. */
  unchecked: string[]
}

/** What the profile says about the robot. Whatever it leaves open is taken from the messages. */
export interface HealthSettings {
  topics: Topic[]
  /** Topics that the profile names. The others are chosen by their type. */
  wanted: Roles
  encoders: Encoders
  joints: JointNames
  /** Null where the profile has only the defaults, which say nothing about the robot. */
  geometry: WheelGeometry | null
  baseFrame: string
  tags: TagsConfig
  /** When the input began, as messages are received. By default, with its first message. */
  start?: number
}

export interface HealthCheck {
  /** In the order received. After a jump in time, as in a seek, start a new check. */
  push(message: Message): void
  /** All topics that the source knows, whenever they change. */
  setTopics(topics: Topic[]): void
  /** What is known so far, the gravest first. It changes nothing. */
  result(input?: string): HealthResult
}
