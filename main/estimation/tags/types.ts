import type { Pose3 } from '../../math/se3'

/** As the data has it: no list, alias or mount has been applied. */
export type Observation =
  | { type: 'sighting'; stamp: number; observer: string; tag: number; cameraFromTag: Pose3 }
  /** The motion of `observer` from `since` to `stamp`. */
  | { type: 'increment'; stamp: number; since: number; observer: string; motion: Pose3 }

export interface TagEvidence {
  id: number
  count: number
  observers: { name: string; count: number }[]
  /** Seconds from the start. */
  last: number
  /** Median, in metres and radians; null where it is not in the graph. */
  residual: { distance: number; angle: number } | null
}

export type TagFix =
  | { type: 'list'; ids: number[]; kind: 'robot' | 'floor'; name?: string }
  | { type: 'alias'; from: string; to: string }
  | { type: 'unlist'; ids: number[] }

export interface TagFinding {
  code:
    | 'tag-unknown'
    | 'tag-moving'
    | 'tag-duplicate'
    | 'tag-flip'
    | 'same-robot'
    | 'robot-sees-robot'
    | 'not-connected'
  message: string
  tags: number[]
  /** Seconds from the start. */
  start?: number
  end?: number
  fix: (TagFix & { label: string }) | null
}

/** All poses are in the map frame. */
export interface TagSolution {
  robots: { name: string; stamps: number[]; poses: Pose3[] }[]
  fixed: { name: string; kind: 'watchtower' | 'tag'; id?: number; surveyed: boolean; pose: Pose3 }[]
  /** Names of a watchtower and of a fixed tag that it sees. */
  sightLines: { from: string; to: string }[]
  /** Every name that the data or the list has for something that moves. */
  robotNames: string[]
  evidence: TagEvidence[]
  findings: TagFinding[]
  rejected: number
  verdict: { level: 'good' | 'fair' | 'poor'; message: string }
}

export type Sighting = Extract<Observation, { type: 'sighting' }>
export type Increment = Extract<Observation, { type: 'increment' }>
