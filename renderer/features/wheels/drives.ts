import type { Direction, DriveAdvice } from '../../../main/calibration/wheels/types'
import type { StoredRun } from '../../../main/profile/schema'

export type Drive = DriveAdvice['drive']
export type StoredTapeRun = Extract<StoredRun, { kind: Drive }>

export const DRIVES: Record<Drive, { label: string; finds: string; how: string }> = {
  line: {
    label: 'Straight line',
    finds: 'Finds the size of each wheel',
    how: 'Mark the floor under the middle of the axle, and the direction that the robot faces. Drive straight for 3 m or more.',
  },
  spin: {
    label: 'Turns on the spot',
    finds: 'Finds the baseline',
    how: 'Mark the direction that the robot faces. Turn it slowly on the spot, five whole turns or more.',
  },
  square: {
    label: 'Square',
    finds: 'Checks both; drive it each way round',
    how: 'Mark the floor under the middle of the axle. Drive a square with sides of 1 m or more, turning on the spot at all four corners.',
  },
}

/** In metres. A shorter drive was typed in the wrong unit. */
export const SHORTEST_DRIVE = 0.1

export const DIRECTIONS: { value: Direction; label: string }[] = [
  { value: 'counterclockwise', label: 'Counterclockwise' },
  { value: 'clockwise', label: 'Clockwise' },
]

/** The tape's part of a run while it is being typed, in metres and radians. */
export interface Measurements {
  direction: Direction
  distance: number | null
  sideways: number | null
  forward: number | null
  side: number | null
  turns: number | null
  left_over: number | null
}

const FIELDS: Record<Drive, (keyof Measurements)[]> = {
  line: ['distance', 'sideways'],
  spin: ['direction', 'turns', 'left_over'],
  square: ['direction', 'side', 'forward', 'sideways'],
}

export function blankMeasurements(direction: Direction = 'counterclockwise'): Measurements {
  return {
    direction,
    distance: null,
    sideways: null,
    forward: null,
    side: null,
    turns: null,
    left_over: null,
  }
}

/** The fields that this drive stores. */
export function measuredFields(drive: Drive, measurements: Measurements): Partial<Measurements> {
  return Object.fromEntries(FIELDS[drive].map((field) => [field, measurements[field]]))
}

export function unusedName(drive: Drive, runs: StoredRun[]): string {
  const names = new Set(runs.map((run) => ('name' in run ? run.name : '')))
  let number = 1
  while (names.has(`${DRIVES[drive].label} ${number}`)) number++
  return `${DRIVES[drive].label} ${number}`
}

/** What a tape and a protractor would read after a drive that ended at `end`, having rolled `travelled`. */
export function measurementsOf(end: { x: number; y: number; yaw: number }, travelled: number): Measurements {
  const turns = Math.max(1, Math.round(Math.abs(end.yaw) / (2 * Math.PI)))
  const toMillimetre = (metres: number): number => Math.round(metres * 1000) / 1000
  const degreesOver = Math.round(((Math.abs(end.yaw) * 180) / Math.PI - 360 * turns) * 10) / 10
  return {
    direction: end.yaw < 0 ? 'clockwise' : 'counterclockwise',
    distance: toMillimetre(end.x),
    forward: toMillimetre(end.x),
    sideways: toMillimetre(end.y),
    side: Math.max(0.1, Math.round(Math.abs(travelled) / 0.4) / 10),
    turns,
    left_over: (degreesOver * Math.PI) / 180,
  }
}
