export interface Prior<Pose> {
  node: number
  measured: Pose
  /** As an edge's, in the measured frame. It may be singular: a floor prior weighs z, roll and pitch alone. */
  information: ArrayLike<number>
}

export interface Edge<Pose> {
  from: number
  to: number
  /** The pose of `to` as seen from `from`. */
  measured: Pose
  /**
   * The inverse covariance of measured⁻¹ · from⁻¹ · to, symmetric and row-major: 3 × 3 over (x, y, yaw), or
   * 6 × 6 over translation, then rotation in radians (twice the quaternion's vector part).
   */
  information: ArrayLike<number>
  /** The edge may be false, and loses its weight where it disagrees with the others. */
  robust?: boolean
}

export interface Graph<Pose> {
  /** Null where there is no guess. A fixed node without a pose is at the origin. */
  poses: (Pose | null)[]
  fixed: number[]
  edges: Edge<Pose>[]
  priors?: Prior<Pose>[]
}

export interface GraphOptions {
  /** 'chordal', the default, needs no guess. 'given' refines the graph's own poses. */
  start?: 'chordal' | 'given'
  maxIterations?: number
  /** False judges robust edges strictly from the first step: quicker, for a given start that is nearly right. */
  graduate?: boolean
  /** Where loops close far better than the information says, judges robust edges by that smaller noise. */
  estimateNoise?: boolean
  onProgress?: (progress: { iteration: number; cost: number }) => void
}

export interface GraphSolution<Pose> {
  /** Null for the unanchored nodes. */
  poses: (Pose | null)[]
  /** Σ eᵀΩe, with robust edges through the kernel, at the given poses; missing ones are chained along edges. */
  initialCost: number
  finalCost: number
  iterations: number
  /** False where it stopped at `maxIterations`. */
  converged: boolean
  /** Each edge's plain eᵀΩe. Zero in a part that no edge ties to an anchor. */
  edgeCosts: number[]
  /** From 1, believed, to 0, rejected. An edge that is not robust, or is in such a part, has 1. */
  weights: number[]
  /** Nodes of the parts that neither a fixed node nor their priors hold in every direction. Rejected edges connect nothing. */
  unanchored: number[]
}
