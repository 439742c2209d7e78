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
