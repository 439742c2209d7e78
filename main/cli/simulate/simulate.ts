import { UserError } from '../../errors'
import { writeRecording } from '../../io/recording/recorder'
import { FAULT_NAMES, SHORTEST_FAULTY_DRIVE } from '../../io/simulator/faults'
import { simulateMessages } from '../../io/simulator/simulation'
import { NOMINAL } from '../../io/simulator/truth'
import { PARAMETERS } from '../calibrate/report'
import { printResult, table, warn } from '../output'
import type { SimulateOptions } from './command'

export async function simulate({ seed, duration, fault: asked, out, json }: SimulateOptions): Promise<void> {
  if (!/\.mcap$/i.test(out))
    throw new UserError(`The recording is written as MCAP, and ${out} is not named so. End --out in .mcap.`)
  const fault = FAULT_NAMES.find((name) => name === asked)
  if (asked !== undefined && !fault)
    throw new UserError(`The simulator has no fault "${asked}". Choose one of: ${FAULT_NAMES.join(', ')}.`)
  if (fault && duration < SHORTEST_FAULTY_DRIVE)
    warn(`A fault may not show in less than ${SHORTEST_FAULTY_DRIVE} s. Give a longer --duration.`)
  const { truth, messages } = simulateMessages({ seed, duration, fault })
  await writeRecording(out, messages)
  const { leftRadius, rightRadius, baseline } = truth
  printResult(json, { out, seed, duration, fault, truth: { leftRadius, rightRadius, baseline } }, () => [
    ...table([
      ['Metres', 'Nominal', 'True'],
      ...PARAMETERS.map(([key, label]) => [label, NOMINAL[key].toFixed(6), truth[key].toFixed(6)]),
    ]),
    `Wrote ${duration} s to ${out}${fault ? `, with the fault ${fault}` : ''}.`,
  ])
}
