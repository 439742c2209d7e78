import { resolve } from 'node:path'
import { z } from 'zod'
import { EXAMPLE_ROBOT, EXAMPLE_RUN_NAMES } from '../../calibration/wheels/example'
import type { WheelCalibration } from '../../calibration/wheels/types'
import { UserError } from '../../errors'
import { previewRunTable } from '../../io/formats/run-table'
import { wheelRunSchema, type Profile, type StoredRun } from '../../profile/schema'
import type { StudioContext } from '../context'
import { filePath, method, noInput } from '../method'
import { withRecording } from './load-recording'
import { calibrationEdits } from './record'
import { topicChoices } from './recording-topics'

const tableOptions = z.object({
  path: filePath,
  columns: z.string().max(2000).optional(),
  counts: z.enum(['cumulative', 'delta']).optional(),
})

/** What a fit depends on. The geometry is only its "before". */
const evidenceOf = (profile: Profile): string => JSON.stringify([profile.wheel_runs, profile.encoders])

export function wheelMethods({ document, jobs }: StudioContext) {
  let latest: { evidence: string; inputs: StoredRun[]; result: WheelCalibration } | null = null

  return {
    'wheels.example': method(noInput, () => {
      const { name, nominal, encoders } = EXAMPLE_ROBOT
      document.create([
        { path: ['name'], value: name },
        { path: ['wheels', 'left_radius'], value: nominal.leftRadius },
        { path: ['wheels', 'right_radius'], value: nominal.rightRadius },
        { path: ['wheels', 'baseline'], value: nominal.baseline },
        { path: ['encoders', 'ticks_per_rev'], value: encoders.ticksPerRev },
        { path: ['encoders', 'gear_ratio'], value: encoders.gearRatio },
        { path: ['wheel_runs'], value: EXAMPLE_RUN_NAMES.map((run) => ({ kind: 'example', name: run })) },
      ])
    }),

    'wheels.preview': method(tableOptions, ({ path, ...options }) =>
      previewRunTable(resolve(document.folder(), path), {
        ...options,
        modulus: document.profile().encoders.modulus,
      }),
    ),

    'wheels.recordingTopics': method(z.object({ path: filePath }), ({ path }) =>
      withRecording(resolve(document.folder(), path), ({ topics }) =>
        topicChoices(topics, document.profile()),
      ),
    ),

    'wheels.previewRecording': method(
      z.object({ path: filePath, wheels: z.string(), reference: z.string() }),
      (run) =>
        jobs.run('wheelRecording', {
          run: { kind: 'recording', ...run },
          profile: document.profile(),
          folder: document.folder(),
        }),
    ),

    /** A file that is there already is replaced: counted twice, it would narrow the intervals falsely. */
    'wheels.addRuns': method(z.object({ runs: z.array(wheelRunSchema).min(1) }), ({ runs }) => {
      const fileOf = (run: StoredRun): string | null =>
        'path' in run ? resolve(document.folder(), run.path) : null
      const files = document.profile().wheel_runs.map(fileOf)
      const edits = runs.map((run) => {
        const known = fileOf(run) === null ? -1 : files.indexOf(fileOf(run))
        return { path: ['wheel_runs', known >= 0 ? known : files.push(fileOf(run)) - 1], value: run }
      })
      document.edit(runs.length === 1 ? 'add a run' : `add ${runs.length} runs`, edits)
    }),

    'wheels.calibrate': method(noInput, async () => {
      const profile = document.profile()
      const outcome = await jobs.run('wheels', { profile, folder: document.folder() })
      if (outcome?.result) {
        const inputs = profile.wheel_runs.filter((_, index) => outcome.problems[index] === null)
        latest = { evidence: evidenceOf(profile), inputs, result: outcome.result }
      }
      return outcome
    }),

    'wheels.apply': method(noInput, () => {
      const profile = document.profile()
      if (latest?.evidence !== evidenceOf(profile)) {
        throw new UserError('The runs have changed since this result. Calibrate again, then apply.')
      }
      const { leftRadius, rightRadius, baseline, mount } = latest.result
      if (!(leftRadius ?? rightRadius ?? baseline ?? (mount?.x && mount.y && mount.yaw)))
        throw new UserError('These runs determine no value to apply.')
      document.edit(
        'apply the wheel calibration',
        calibrationEdits(profile, latest.inputs, latest.result, new Date()),
      )
    }),
  }
}
