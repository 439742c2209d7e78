import { mean, robustSigma, rootMeanSquare } from '../../math/statistics'

/** What one axis of one source read. Times are stamps in seconds. */
export interface Series {
  t: number[]
  values: number[]
}

export type Stretch = [from: number, to: number]

/** Seconds over which readings are averaged to tell motion from noise. */
export const BIN = 0.5
const SPIKE_SIGMAS = 4

export function within(stretches: Stretch[], time: number): boolean {
  return stretches.some(([from, to]) => time >= from && time < to)
}

export function select({ t, values }: Series, keep: (time: number) => boolean): Series {
  const kept = t.map(keep)
  return { t: t.filter((_, i) => kept[i]), values: values.filter((_, i) => kept[i]) }
}

/** The readings of each BIN, by its number. */
export function binned({ t, values }: Series): Map<number, number[]> {
  const bins = new Map<number, number[]>()
  t.forEach((time, i) => {
    const key = Math.floor(time / BIN)
    const bin = bins.get(key)
    if (bin) bin.push(values[i])
    else bins.set(key, [values[i]])
  })
  return bins
}

/**
 * The sigma of the white noise in readings, with no model of the motion. Their second differences have
 * variance 6R + 2q and lag-one covariance −4R − q, where R is that noise's variance and q the variance of a
 * step of a random walk beneath it. Noise that a driver has smoothed goes unseen, so this is a lower bound.
 */
export function whiteSigma(values: number[]): number {
  const bends = values.slice(2).map((value, i) => value - 2 * values[i + 1] + values[i])
  const limit = SPIKE_SIGMAS * robustSigma(bends)
  const squares: number[] = []
  const products: number[] = []
  for (let i = 1; i < bends.length; i++) {
    if (Math.abs(bends[i]) > limit || Math.abs(bends[i - 1]) > limit) continue
    squares.push((bends[i] ** 2 + bends[i - 1] ** 2) / 2)
    products.push(bends[i] * bends[i - 1])
  }
  const variance = Math.min(mean(squares) / 6, -mean(squares) / 2 - mean(products))
  return variance > 0 ? Math.sqrt(variance) : 0
}

export function spread(values: ArrayLike<number>): number {
  const centre = mean(values)
  return rootMeanSquare(Float64Array.from(values).map((value) => value - centre))
}
