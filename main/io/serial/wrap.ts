import { counterStep } from '../../estimation/odometry/counter'

/** Counts by which a reading may miss what the motion around it predicts, and still be ordinary. */
export const SLACK = 20

/** What a wheel can have travelled between two readings. */
export interface Expected {
  likely: number
  low: number
  high: number
}

/** Moduli seen in firmware. Others are recognised only where they cannot be a restart. */
const COMMON = [2 ** 16, 9000]

export function miss(step: number, { low, high }: Expected): number {
  return Math.max(0, low - step, step - high)
}

/** Undoes the wrap of counters whose modulus may be unknown. */
export class Wrap {
  private largest = 0
  private learned: number | null = null

  constructor(private readonly stated: number | null) {}

  get modulus(): number | null {
    return this.stated ?? this.learned
  }

  /** A counter that reaches a value does not wrap below it. */
  saw(value: number): void {
    this.largest = Math.max(this.largest, Math.abs(value))
    if (this.learned !== null && this.largest > this.learned) this.learned = null
  }

  /** Remembers the modulus that an accepted step implies. */
  learn(from: number, to: number, step: number): void {
    const size = Math.abs(to - from - step)
    if (size && this.modulus === null) this.learned = size
  }

  /** The short way round, where the values alone show a wrap. */
  step(from: number, to: number): number {
    if (this.modulus !== null) return counterStep(from, to, this.modulus)
    const short = counterStep(from, to, 2 ** 32)
    for (const size of COMMON) {
      const wrapped = counterStep(from, to, size)
      const margin = size === 2 ** 16 ? 4096 : 64
      if (Math.abs(wrapped) < margin && this.holds(size, from, to)) return wrapped
    }
    return short
  }

  /** Also takes a wrap that only the motion shows. With `anyRound`, at any power of two or whole thousand. */
  fittingStep(from: number, to: number, expected: Expected, anyRound = false): number {
    const step = this.step(from, to)
    if (this.modulus !== null || miss(step, expected) <= SLACK) return step
    const jump = to - from - expected.likely
    const round = [2 ** Math.round(Math.log2(Math.abs(jump))), 1000 * Math.round(Math.abs(jump) / 1000)]
    const fitting = [...COMMON, ...(anyRound ? round : [])]
      .filter((size) => size >= 256 && this.holds(size, from, to))
      .map((size) => to - from - Math.sign(jump) * size)
      .filter((wrapped) => miss(wrapped, expected) <= SLACK && Math.abs(wrapped) < Math.abs(step))
      .sort((a, b) => Math.abs(a - expected.likely) - Math.abs(b - expected.likely))
    return fitting[0] ?? step
  }

  private holds(size: number, from: number, to: number): boolean {
    // No counter is both signed and unsigned.
    if (Math.min(from, to) < -size / 32 && Math.max(from, to) > size / 2) return false
    return Math.max(this.largest, Math.abs(from), Math.abs(to)) < size && Math.abs(to - from) > size / 2
  }
}
