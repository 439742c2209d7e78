import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { FINDING_CODES } from '../../../main/calibration/health/types'
import { writeRecording } from '../../../main/io/recording/recorder'
import { FAULT_NAMES, SHORTEST_FAULTY_DRIVE } from '../../../main/io/simulator/faults'
import { simulateMessages } from '../../../main/io/simulator/simulation'
import { checkRecording } from '../../../main/studio/health/recording'
import { scratchFolder } from '../../support/files'
import { checked, profileWith } from '../../support/health'

describe('the simulated faults', () => {
  it('cover every code that belongs to a recording', () => {
    expect(FAULT_NAMES).toEqual(FINDING_CODES.filter((code) => !/^(config|map)-/.test(code)))
  })

  it.each(FAULT_NAMES)(
    '%s is found in a short recording with no profile, and nothing else is',
    async (fault) => {
      const path = join(scratchFolder(), 'faulty.mcap')
      const [seed, duration] = [FAULT_NAMES.indexOf(fault), SHORTEST_FAULTY_DRIVE]
      await writeRecording(path, simulateMessages({ seed, duration, fault }).messages)
      const { findings } = await checkRecording({ path, profile: profileWith() })
      expect(findings.map(({ code }) => code)).toEqual([fault])
      const [{ severity, start, end, plot }] = findings
      expect(severity).not.toBe('info')
      expect(start).toBeGreaterThanOrEqual(0)
      expect(end).toBeGreaterThanOrEqual(start!)
      expect(end).toBeLessThan(duration + 0.01)
      if (!plot) return
      expect(plot.t).toEqual([...new Set(plot.t)].sort((a, b) => a - b))
      for (const { values } of plot.series) expect(values).toHaveLength(plot.t.length)
    },
  )

  it('twenty clean seeds raise nothing, four of them with the laser', { timeout: 60_000 }, () => {
    for (let seed = 1; seed <= 20; seed++) {
      const { findings, unchecked } = checked(
        simulateMessages({ seed, duration: 12, scans: seed % 5 === 0 }).messages,
      )
      expect(findings).toEqual([])
      expect(unchecked.join()).not.toMatch(/odom|joint_states|imu/)
    }
  })
})
