import type { EvidencePlot } from './types'

const MOST_POINTS = 240
const FINEST_SECONDS = 0.05

/** A quantity over the whole input in bounded memory. Of points that come too close, the highest stays. */
export class Trail {
  private t: number[] = []
  private values: number[] = []
  private width = FINEST_SECONDS

  add(time: number, value: number): void {
    if (!Number.isFinite(value)) return
    const last = this.t.length - 1
    if (last >= 0 && Math.floor(time / this.width) <= Math.floor(this.t[last] / this.width)) {
      if (value <= this.values[last]) return
      this.t[last] = Math.max(time, this.t[last])
      this.values[last] = value
      return
    }
    this.t.push(time)
    this.values.push(value)
    if (this.t.length <= MOST_POINTS) return
    const { t, values } = this
    this.t = []
    this.values = []
    this.width *= 2
    t.forEach((each, i) => this.add(each, values[i]))
  }

  /** `level` adds a line at what the value should be. */
  plot(label: string, unit: string, level?: { label: string; value: number }): EvidencePlot {
    const series = [{ label, values: [...this.values] }]
    if (level) series.push({ label: level.label, values: this.t.map(() => level.value) })
    return { unit, t: [...this.t], series }
  }
}
