import type { ResolvedFilter } from '../../estimation/fusion/config'
import { biasChanges, removeBiases } from './bias'
import { type Channel, channelsOf, onePerSigma, withoutSpikes } from './channels'
import { type Consistency, pooled } from './consistency'
import { distrustBiased, driftWith, poseNoise } from './drift'
import { fitStage, planStage, type Stage } from './fit'
import { type Knob, processKnob, processKnobs, type Settings, sigmaKnob, withValues } from './knobs'
import { findMotion, type Motion } from './motion'
import type { FilterData } from './run'
import { BIN } from './series'
import type { Tuning } from './types'

const LEAST_SECONDS = 6
/** With a reference, values that raise the drift by more than this factor are dropped, however likely. */
const WORSE = 1.5
const NO_BETTER = 'No other value did better on the data left out of the fit.'

interface Outcome {
  stage: Stage
  knobs: Knob[]
  settings: Settings
  notes: string[]
}

type Progress = (share: number) => void

const metres = (value: number): string => `${Number(value.toPrecision(2))} m`

function tuneLocal(data: FilterData, channels: Channel[], motion: Motion, onProgress: Progress): Outcome {
  const { filter } = data
  const knobs = [
    ...onePerSigma(channels).map((channel) => sigmaKnob(filter, channel, motion)),
    ...processKnobs(filter, 'local', channels, motion),
  ]
  const stage = planStage(data, 'local', { counted: channels, fused: channels }, knobs, motion)
  const settings = fitStage(data, filter, stage, knobs, motion, onProgress)
  const outcome: Outcome = { stage, knobs, settings, notes: [] }
  return data.reference && settings.size ? checkOnReference(data, outcome) : outcome
}

function checkOnReference(data: FilterData, { stage, knobs, settings }: Outcome): Outcome {
  const { filter } = data
  const raised = distrustBiased(data, withValues(filter, settings), settings)
  const chosen = new Map([...settings, ...raised])
  const before = driftWith(data, filter)
  const after = driftWith(data, withValues(filter, chosen))
  if (!before || !after)
    return { stage, knobs, settings, notes: ['The reference overlaps the sources too briefly to be used.'] }
  const change = `the drift over ${Math.round(after.seconds)} s from ${metres(before.position)} to ${metres(after.position)}`
  if (after.position > WORSE * before.position + 0.01) {
    const note = `The most likely values would raise ${change} against the reference, so they were dropped. A source is probably biased: calibrate it first.`
    return { stage, knobs, settings: new Map(), notes: [note] }
  }
  const pose = poseNoise(filter, after, knobs)
  const notes = [...raised.keys()].map(
    ({ subject, axis }) =>
      `The reference shows a bias in ${axis} of ${subject}, so its sigma was set above its noise. Calibrate it and tune again.`,
  )
  return {
    stage,
    knobs: [...knobs, ...pose.keys()],
    settings: new Map([...chosen, ...pose]),
    notes: [`Against the reference, that takes ${change}.`, ...notes],
  }
}

/** The robot moves the same for both filters, so the global one takes over the noise of the speeds. */
function tuneGlobal(
  data: FilterData,
  local: Outcome,
  all: Channel[],
  motion: Motion,
  onProgress: Progress,
): Outcome {
  const channels = all.filter(({ list }) => list === 'map_sources')
  const alone = data.filter.global.map_sources_only
  const shared = alone
    ? []
    : [...local.settings].filter(([{ owner, axis }]) => owner === 'local' && /^[va]/.test(axis))
  const inherited: Settings = new Map(
    shared.map(([{ axis }, value]) => [processKnob(data.filter, 'global', axis, null), value]),
  )
  const knobs = [
    ...onePerSigma(channels).map((channel) => sigmaKnob(data.filter, channel, motion)),
    ...processKnobs(data.filter, 'global', channels, motion).filter(
      ({ axis }) => !shared.some(([knob]) => knob.axis === axis),
    ),
  ]
  const stage = planStage(data, 'global', { counted: channels, fused: alone ? channels : all }, knobs, motion)
  const filter = withValues(data.filter, [...local.settings, ...inherited])
  const settings = fitStage(data, filter, stage, knobs, motion, onProgress)
  return {
    stage,
    knobs: [...knobs, ...inherited.keys()],
    settings: new Map([...settings, ...inherited]),
    notes: settings.size ? [] : ['The noise of the map sources was left alone.'],
  }
}

function verdictOf(motion: Motion, improved: boolean, { before, after }: Tuning['heldOut']): string {
  if (!motion.moving.size)
    return 'No source shows the robot moving, so nothing was changed. Record a drive with turns.'
  if (motion.moving.size * BIN < LEAST_SECONDS)
    return `The robot moves for less than ${LEAST_SECONDS} s, so nothing was changed. Record a minute or more with turns.`
  if (!improved) return 'Tuning found nothing better than the present noise values, so they were left alone.'
  const nis = ({ meanNis }: typeof before): string =>
    Number(meanNis.toPrecision(2)).toLocaleString('en-US', { maximumSignificantDigits: 2 })
  const settled = after.meanNis > 0.5 && after.meanNis < 2 && Math.abs(after.correlation) < 0.3
  return `The tuned noise fits the data left out of the fit better: mean NIS goes from ${nis(before)} to ${nis(after)}, where 1 is right.${settled ? '' : ' Some errors are not the random noise that the filter assumes, so treat its covariance as rough.'}`
}

/** A drive too short to tune on changes nothing, and a reference may overrule what the gyro shows at rest. */
function withoutBiases(given: FilterData): ReturnType<typeof removeBiases> {
  const removed = removeBiases(given)
  if (!removed.notes.length) return removed
  const { moving } = findMotion(channelsOf(given.prepared, given.filter))
  const [before, after] = [given, removed.data].map((data) => driftWith(data, data.filter))
  const harms = before && after && after.position > WORSE * before.position + 0.01
  return moving.size * BIN < LEAST_SECONDS || harms ? { data: given, notes: [] } : removed
}

/** Finds the noise under which the recording's innovations are most likely, and judges it on data left out. */
export function tuneFilter(recorded: FilterData, onProgress: Progress = () => {}): Tuning {
  const { data: given, notes: biasNotes } = withoutBiases(recorded)
  const { prepared, spikes } = withoutSpikes(given.prepared, given.filter)
  const data = { ...given, prepared }
  const channels = channelsOf(prepared, data.filter)
  const own = channels.filter(({ list }) => list === 'odom_sources')
  const found = findMotion(channels)
  const motion = found.moving.size * BIN < LEAST_SECONDS ? { ...found, moving: new Set<number>() } : found
  const split = own.length < channels.length ? 0.5 : 1
  const outcomes = [tuneLocal(data, own, motion, (share) => onProgress(split * share))]
  if (split < 1)
    outcomes.push(
      tuneGlobal(data, outcomes[0], channels, motion, (share) => onProgress(split + (1 - split) * share)),
    )

  const settings: Settings = new Map(
    outcomes
      .flatMap((outcome) => [...outcome.settings])
      .map(([knob, value]) => [knob, Number(value.toPrecision(4))]),
  )
  const filter = withValues(data.filter, settings)
  const judge = (candidate: ResolvedFilter): Omit<Consistency, 'count'> => {
    const { cost, meanNis, nisSpread, correlation } = pooled(
      outcomes.flatMap(({ stage }) => stage.judge(candidate)),
    )
    return { cost, meanNis, nisSpread, correlation }
  }
  const heldOut = { before: judge(data.filter), after: judge(filter) }
  const improved = settings.size > 0
  const values = outcomes.flatMap(({ knobs }) =>
    knobs.map((knob) => {
      const { subject, kind, axis, before, owner } = knob
      const after = settings.get(knob)
      const place = typeof owner === 'string' ? {} : { source: { list: owner.list, index: owner.index } }
      const kept = after === undefined ? (knob.kept ?? NO_BETTER) : null
      return { subject, kind, axis, before, after: after ?? before, kept, ...place }
    }),
  )
  const notes = motion.moving.size ? outcomes.flatMap((outcome) => outcome.notes) : []
  if (spikes && improved)
    notes.push(`Spikes were left out (${spikes} readings); a gate would keep them from the filter.`)
  onProgress(1)
  return {
    filter,
    improved: improved || biasNotes.length > 0,
    verdict: [verdictOf(found, improved, heldOut), ...notes, ...biasNotes].join(' '),
    values: [...biasChanges(recorded.filter, filter), ...values],
    heldOut,
  }
}
