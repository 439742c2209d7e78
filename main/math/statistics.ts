type Values = ArrayLike<number>

export function sum(values: Values): number {
  let total = 0
  for (let i = 0; i < values.length; i++) total += values[i]
  return total
}

export function dot(a: Values, b: Values): number {
  let total = 0
  for (let i = 0; i < a.length; i++) total += a[i] * b[i]
  return total
}

/** NaN for no values, as are the statistics below. */
export function mean(values: Values): number {
  return sum(values) / values.length
}

export function rootMeanSquare(values: Values): number {
  return Math.sqrt(dot(values, values) / values.length)
}

/** Interpolates between neighbours; `share` is in [0, 1]. */
export function quantile(values: Values, share: number): number {
  const sorted = Float64Array.from(values).sort()
  const place = share * (sorted.length - 1)
  const below = sorted[Math.floor(place)]
  return below + (sorted[Math.ceil(place)] - below) * (place % 1)
}

export function median(values: Values): number {
  return quantile(values, 0.5)
}

export function weightedMedian(values: number[], weights: number[]): number {
  let remaining = sum(weights) / 2
  for (const i of [...values.keys()].sort((a, b) => values[a] - values[b])) {
    remaining -= weights[i]
    if (remaining <= 0) return values[i]
  }
  return NaN
}

/** The sigma of normal values, from their median absolute deviation, which outliers hardly move. */
export function robustSigma(values: Values): number {
  const centre = median(values)
  return 1.4826 * median(Float64Array.from(values).map((value) => Math.abs(value - centre)))
}

/**
 * Half the width, in sigmas, of Student's 95% interval (Abramowitz and Stegun 26.7.5).
 * Within 1% from two degrees of freedom on, which need not be whole.
 */
export function studentT95(freedom: number): number {
  return (
    1.959964 + 2.372272 / freedom + 2.822499 / freedom ** 2 + 2.55585 / freedom ** 3 + 1.589534 / freedom ** 4
  )
}
