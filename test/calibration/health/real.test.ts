import { describe, expect, it, type TestContext } from 'vitest'
import { checkRecording } from '../../../main/studio/health/recording'
import { realData } from '../../support/files'
import { profileWith } from '../../support/health'

async function faultsOf(context: TestContext, name: string) {
  const { findings } = await checkRecording({ path: realData(context, name), profile: profileWith() })
  return findings.filter(({ severity }) => severity !== 'info')
}

describe('real recordings', () => {
  it('a TurtleBot3 is moved by hand from about 34 s', async (context) => {
    const findings = await faultsOf(context, 'recordings/tb3_real_a')
    expect(findings.map(({ code }) => code)).toEqual(['covariance-zero', 'covariance-zero', 'wheel-slip'])
    expect(Math.abs(findings[2].start! - 34)).toBeLessThan(1)
  })

  it.for([
    [
      'recordings/husky_gps/gps_data.bag',
      ['imu-gravity /imu/data', 'imu-gravity /imu_data', 'wheel-scale /encoder'],
    ],
    ['recordings/evo_nav2_turtlebot/nav2_turtlebot.mcap', ['message-gap /odom', 'covariance-zero /odom']],
    ['recordings/diffdrive_sim_groundtruth', ['stamp-missing /ekf', 'covariance-zero /ekf']],
    ['recordings/foxglove_ros1/example-lz4.bag', []],
    ['ekf/husky.bag', []],
    ['tags/autolab.bag', [309, 307, 302, 303].map((id) => `tag-flip tag ${id}`)],
  ] as const)('%s has only the faults that its messages show', async ([name, expected], context) => {
    expect((await faultsOf(context, name)).map(({ code, subject }) => `${code} ${subject}`)).toEqual(expected)
  })
})
