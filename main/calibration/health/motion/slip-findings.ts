import { figure } from '../family'
import type { Finding } from '../types'
import type { Comparison } from './comparison'
import { plotOf } from './faults'
import type { Slip } from './slips'

/** Beyond this many, slips are told in one finding. */
const MOST_TOLD = 3

/** Seconds. A shorter slip is a skid, which a robust fit gets over. */
const NOTABLE_SLIP = 1.4

export type Seen = Slip & { by: Comparison }

/** Each span once, as the comparison that saw the most of it has it. */
export function merged(slips: Seen[]): Seen[] {
  const spans: Seen[] = []
  for (const slip of [...slips].sort((a, b) => a.start - b.start)) {
    const last = spans.at(-1)
    if (!last || slip.start > last.end + 2) spans.push(slip)
    else {
      const longer = slip.end - slip.start > last.end - last.start ? slip : last
      spans[spans.length - 1] = { ...longer, start: last.start, end: Math.max(last.end, slip.end) }
    }
  }
  return spans
}

function slipFinding({ start, end, axis, byWheels, seen, rates, by }: Seen, others: Seen[] = []): Finding {
  const unit = axis === 'turn' ? 'rad' : 'm'
  const cause =
    end - start < NOTABLE_SLIP
      ? 'skidded'
      : seen < 0.3 * byWheels
        ? 'was stuck or lifted'
        : seen > 1.5 * byWheels
          ? 'was pushed or carried'
          : 'slipped or was moved by hand'
  const more = others.length
    ? ` It happens ${others.length} more times between ${others[0].start.toFixed(1)} and ${others[others.length - 1].end.toFixed(1)} s.`
    : ''
  return {
    code: 'wheel-slip',
    severity: end - start >= NOTABLE_SLIP ? 'warning' : 'info',
    subject: by.odometer.topic,
    message: `From ${start.toFixed(1)} to ${end.toFixed(1)} s the robot ${cause}: where they disagree, ${by.odometer.topic} ${axis === 'turn' ? 'turns' : 'travels'} ${figure(byWheels)} ${unit} and the ${by.reference.kind} (${by.reference.topic}) sees ${figure(seen)} ${unit}.${more}`,
    fix: 'Leave that time out, or record again on a floor with grip, clear of obstacles and without touching the robot.',
    start,
    end,
    plot: plotOf(by, axis, rates),
    concerns: ['wheels', 'filter', 'map'],
  }
}

export function slipFindings(slips: Seen[]): Finding[] {
  if (slips.length <= MOST_TOLD) return slips.map((slip) => slipFinding(slip))
  const longest = slips.reduce((a, b) => (b.end - b.start > a.end - a.start ? b : a))
  return [
    slipFinding(
      longest,
      slips.filter((slip) => slip !== longest),
    ),
  ]
}
