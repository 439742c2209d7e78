import { UserError } from '../../errors'
import { writeRecording } from '../../io/recording/recorder'
import { simulateMessages } from '../../io/simulator/simulation'
import { NOMINAL } from '../../io/simulator/truth'
import { PARAMETERS } from '../calibrate/report'
import { printResult, table } from '../output'
import type { SimulateOptions } from './command'

export async function simulate({ seed, duration, out, json }: SimulateOptions): Promise<void> {
  if (!/\.mcap$/i.test(out))
    throw new UserError(`The recording is written as MCAP, and ${out} is not named so. End --out in .mcap.`)
  const { truth, messages } = simulateMessages({ seed, duration })
  await writeRecording(out, messages)
  const { leftRadius, rightRadius, baseline } = truth
  printResult(json, { out, seed, duration, truth: { leftRadius, rightRadius, baseline } }, () => [
    ...table([
      ['Metres', 'Nominal', 'True'],
      ...PARAMETERS.map(([key, label]) => [label, NOMINAL[key].toFixed(6), truth[key].toFixed(6)]),
    ]),
    `Wrote ${duration} s to ${out}.`,
  ])
}
