import { expect, it } from 'vitest'
import { coverage, TRIALS } from '../../support/wheelRuns'

it.each(['one dense run', 'a line and a spin by tape', 'four tape runs'])(
  'holds the truth in 90–99%% of 200 trials: %s',
  { timeout: 120_000 },
  (name) => {
    const { shares, falseAlarms } = coverage(TRIALS[name])
    expect(Math.min(...shares)).toBeGreaterThanOrEqual(0.9)
    expect(Math.max(...shares)).toBeLessThanOrEqual(0.99)
    expect(falseAlarms).toBe(0)
  },
)
