import type { Axis, ResolvedFilter } from '../../estimation/fusion/config'

export type Path = [x: number, y: number][]

/** One axis of one source, thinned for drawing. Times are seconds from the start. */
export interface AxisTrace {
  axis: Axis
  t: number[]
  innovation: number[]
  /** The filter's own expectation of each innovation. */
  expectedSigma: number[]
  rejected: boolean[]
  /** The measurement noise in use: the setting, or the messages' median. */
  sigma: number
}

export interface SourceAnalysis {
  topic: string
  list: 'odom_sources' | 'map_sources'
  /** Its place in that list. */
  index: number
  used: number
  rejected: number
  /** NIS per degree of freedom: 1 where the noise is right. */
  meanNis: number
  /** Its spread over what a χ² would have. */
  nisSpread: number
  /** Lag-one correlation of the normalised innovations: 0 where they are white. */
  correlation: number
  verdict: { level: 'good' | 'fair' | 'poor'; message: string }
  traces: AxisTrace[]
}

/** What one setting of the filter makes of a recording. */
export interface FilterAnalysis {
  /** Paths start at the origin, facing along x. */
  local: Path
  global: Path | null
  reference: Path | null
  /** 2σ of position along the local path, in its frame; radii in metres. */
  ellipses: { x: number; y: number; major: number; minor: number; angle: number }[]
  /** Of the local filter against the reference, in metres. */
  error: { rms: number; final: number } | null
  sources: SourceAnalysis[]
  warnings: string[]
}

export interface TunedValue {
  /** A source's topic, or the filter whose process noise it is. */
  subject: string
  /** `remove_gyro_bias` is a switch, with 0 for off and 1 for on. */
  kind: 'sigma' | 'process_noise' | 'remove_gyro_bias'
  axis: Axis
  before: number
  after: number
  /** Why it was left alone; null where it was changed. */
  kept: string | null
  /** Of a sigma: tells apart two sources on one topic. */
  source?: Pick<SourceAnalysis, 'list' | 'index'>
}

export interface Tuning {
  filter: ResolvedFilter
  improved: boolean
  verdict: string
  values: TunedValue[]
  /** On data left out of the fit. Cost is the negative log likelihood per innovation. */
  heldOut: Record<
    'before' | 'after',
    { cost: number; meanNis: number; nisSpread: number; correlation: number }
  >
}
