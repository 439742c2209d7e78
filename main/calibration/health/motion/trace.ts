const KEPT_SECONDS = 30
const MOST_READINGS = 20_000
/** Seconds from the nearest reading beyond which a sum is not known. */
const REACH = 0.2

/** The running sums of a sensor's steps over the last half minute, by their stamps. */
export class Trace {
  private t: number[] = []
  /** The last of each row counts the steps that are not known. */
  private sums: number[][] = []

  constructor(private readonly width: number) {}

  /** −Infinity before the first reading. */
  get end(): number {
    return this.t.at(-1) ?? -Infinity
  }

  /** Null is a step that is not known. A clock that was set back starts the trace anew. */
  add(stamp: number, steps: number[] | null): void {
    if (stamp < this.end - 1) this.t.length = this.sums.length = 0
    const known = steps?.every(Number.isFinite) ? [...steps, 0] : [...Array<number>(this.width).fill(0), 1]
    const last = this.sums.at(-1)
    this.sums.push(last ? known.map((step, i) => last[i] + step) : known)
    this.t.push(Math.max(stamp, this.end))
    if (this.t.length < MOST_READINGS && stamp - this.t[0] < 2 * KEPT_SECONDS) return
    const old = Math.max(this.indexAt(stamp - KEPT_SECONDS) - 1, this.t.length - MOST_READINGS / 2)
    this.t.splice(0, old)
    this.sums.splice(0, old)
  }

  /** The sums of the steps between two stamps; null where any is not known. */
  between(from: number, to: number): number[] | null {
    const [before, after] = [this.at(from), this.at(to)]
    if (!before || !after || after[this.width] !== before[this.width]) return null
    return after.slice(0, this.width).map((sum, i) => sum - before[i])
  }

  /** The first reading at or after a stamp. */
  private indexAt(stamp: number): number {
    let [low, high] = [0, this.t.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if (this.t[middle] < stamp) low = middle + 1
      else high = middle
    }
    return low
  }

  private at(stamp: number): number[] | null {
    const { t, sums } = this
    const i = this.indexAt(stamp)
    if (t[i] === stamp) return sums[i]
    if (!(Math.min(stamp - t[i - 1], t[i] - stamp) <= REACH)) return null
    const share = (stamp - t[i - 1]) / (t[i] - t[i - 1])
    return sums[i - 1].map((sum, k) => sum + share * (sums[i][k] - sum))
  }
}
