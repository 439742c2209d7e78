import type { Encoders, WheelGeometry } from '../../estimation/odometry/types'
import type { Pose2 } from '../../math/se2'

/** Counts beside a reference pose, row by row. All arrays have one length. */
export interface LoggedRun {
  kind: 'log'
  name: string
  /** The recording that it was cut from. `t` then counts from the start of that. */
  partOf?: string
  /** Seconds. */
  t: Float64Array
  /** Counts since the previous row, as reported: counter wrap is undone, sides and signs are not. */
  left: Float64Array
  right: Float64Array
  /** The reference in a fixed frame; NaN where a row has none. Yaw may be wrapped, or absent alone. */
  x: Float64Array
  y: Float64Array
  yaw: Float64Array
}

/** Counts [left, right] as reported, over successive arcs of a drive. One arc holds a drive's totals. */
export type CountSteps = [left: number, right: number][]

/** What the wheels did: their counts, or the geometry by which the robot's own odometry steered the drive. */
export type TapeTravel = { steps: CountSteps } | { drivenWith: WheelGeometry }

/** Offsets are those of the axle's midpoint in the start frame: forward and to the left. */
export type TapeMeasurement =
  /** `planned` is the distance by the robot's odometry; it is used only with `drivenWith`. */
  | { kind: 'line'; planned?: number; distance: number; sideways: number }
  /** The robot turned `turns` whole turns plus `leftOver` radians, both counted along `direction`. */
  | { kind: 'spin'; direction: Direction; turns: number; leftOver: number }
  | { kind: 'square'; direction: Direction; side: number; forward: number; sideways: number }

export type Direction = 'clockwise' | 'counterclockwise'
export type TapeRun = TapeMeasurement & { name: string; travel: TapeTravel }
export type WheelRun = LoggedRun | TapeRun

export interface CalibrationInput {
  runs: WheelRun[]
  encoders: Encoders
  /** What the robot uses today: the "before" of the result. The fit does not depend on it. */
  nominal: WheelGeometry
  /** False where `nominal` is only a default, so that a large difference from it is no sign of a fault. */
  nominalKnown: boolean
}

/** With its 95% interval. */
export interface Estimate {
  value: number
  low: number
  high: number
}

export interface DriveAdvice {
  drive: 'line' | 'spin' | 'square'
  direction?: Direction
  message: string
}

/** A mismatch between the counters and the encoder settings, and the settings that end it. */
export interface EncoderFault {
  code: 'wheels-swapped' | 'wheel-reversed' | 'ticks-per-rev'
  message: string
  fix: Partial<Encoders>
}

/** Seconds from the start of that input. */
export interface Exclusion {
  input: string
  start: number
  end: number
  reason: string
}

/** Dead reckoning from the first reference pose against the reference, in metres. */
export interface PathError {
  rms: number
  max: number
}

/** x, y pairs in the run's start frame, thinned for drawing. */
export type Path = [x: number, y: number][]

export interface RunResult {
  name: string
  kind: WheelRun['kind']
  used: boolean
  /** Seconds. A run against the laser is one whole input, so the exclusions of its name lie in 0…duration. */
  duration: number
  /** Metres; a spin has no position to miss, so its errors are headings in radians. */
  unit: 'm' | 'rad'
  before: PathError
  after: PathError
  /** By a fit that did not see this run; null where the other runs cannot determine one. */
  heldOut: PathError | null
  /** A tape run's reference is its start and end points alone. */
  paths: { reference: Path; denseReference: boolean; before: Path; after: Path }
}

/** Borenstein and Feng's figures for squares of one size driven both ways. */
export interface Umbmark {
  side: number
  runs: string[]
  /** Centres of the end errors, and the larger distance of the two from zero. */
  clockwise: { x: number; y: number }
  counterclockwise: { x: number; y: number }
  maxSystematicError: number
  alpha: number
  beta: number
  diameterRatio: number
  baselineFactor: number
  geometry: WheelGeometry
}

/** The sensor's pose in the base frame, in metres and radians. Null where the drives do not determine it. */
export type MountEstimate = Record<'x' | 'y' | 'yaw', Estimate | null>

/** The laser's frame, and what the robot's own transforms say of it. */
export interface MountFrame {
  name: string
  /** In the frame `parent`; null where no transform places the laser. */
  stated: (Pose2 & { parent: string; z: number; roll: number; pitch: number }) | null
}

export type LaserParameter = 'leftRadius' | 'rightRadius' | 'baseline' | 'x' | 'y' | 'yaw' | 'timeOffset'

export interface ParameterProgress {
  name: LaserParameter
  label: string
  /** From 0, unknown, to 1, as well known as the goal asks. */
  known: number
  /** Half the 95% interval, and the half that is aimed for, in `unit`. */
  halfWidth: number | null
  goal: number
  unit: 'm' | 'rad' | 's'
}

/** Guidance for someone who is driving. */
export interface CalibrationProgress {
  parameters: ParameterProgress[]
  /** In plain words, such as "Turn left on the spot." Once `done`, it says to stop. */
  next: string
  done: boolean
}

export interface WheelCalibration {
  /** Null where the drives do not determine it, and wherever there is a fault. */
  leftRadius: Estimate | null
  rightRadius: Estimate | null
  baseline: Estimate | null
  /** These three are null unless the mount is estimated too. */
  mount: MountEstimate | null
  /** Seconds by which the scans are stamped later than the wheels. Null also where the drive does not show it. */
  timeOffset: Estimate | null
  progress: CalibrationProgress | null
  /** Where the mount is that of a laser in a recording. */
  mountFrame?: MountFrame
  /** Some wheel angles were worked back from odometry, so the result rests on the geometry behind that. */
  fromOdometry?: boolean
  /** The drives without which a parameter stays undetermined. */
  missing: DriveAdvice[]
  /** The drive that would narrow the intervals most. */
  nextDrive: DriveAdvice | null
  faults: EncoderFault[]
  excluded: Exclusion[]
  /** In the order of the input. */
  runs: RunResult[]
  /** Over the runs measured in metres; null where there is none. */
  errors: { before: PathError; after: PathError; heldOut: PathError | null } | null
  umbmark: Umbmark[]
  verdict: { level: 'good' | 'fair' | 'poor'; message: string }
}
