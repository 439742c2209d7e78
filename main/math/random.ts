import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64'
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus'

export interface Random {
  /** In [low, high); by default [0, 1). */
  uniform(low?: number, high?: number): number
  /** With mean zero. */
  normal(sigma?: number): number
}

/** The same integer seed gives the same numbers on every machine. */
export function seededRandom(seed: number): Random {
  const generator = xoroshiro128plus(seed)
  // Neighbouring seeds begin with similar numbers until the state is mixed.
  generator.jump()
  const uniform = (low = 0, high = 1): number => low + (high - low) * uniformFloat64(generator)
  return {
    uniform,
    normal: (sigma = 1) =>
      sigma * Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
  }
}
