import type { Unit } from '../../../text/estimates'
import type { Estimate } from '../../../calibration/wheels/types'
import type { WheelRecord } from '../../../profile/schema'
import { html, type Markup } from '../html'
import { latestRecords, recordsOf } from '../records'
import type { ReportData } from '../types'
import { inputList, intervalText, like, moment, section, table } from './parts'

const VALUES: { label: string; unit: Unit; of(record?: WheelRecord): Estimate | null | undefined }[] = [
  { label: 'x, ahead of the axle', unit: 'm', of: (record) => record?.mount?.x },
  { label: 'y, to the left', unit: 'm', of: (record) => record?.mount?.y },
  { label: 'Yaw', unit: 'rad', of: (record) => record?.mount?.yaw },
  { label: 'Scans stamped late by', unit: 's', of: (record) => record?.time_offset },
]

export function laserSection(record: WheelRecord, { profile, missing }: ReportData): Markup {
  const earlier = recordsOf(profile, 'wheels')
    .filter(({ mount }) => mount)
    .at(-2)
  const rows = VALUES.map(({ label, unit, of }) => {
    const [old, estimate] = [of(earlier), of(record)]
    return [
      label,
      old ? like(old, old.value, unit) : 'Not measured',
      estimate ? html`<b>${like(estimate, estimate.value, unit)}</b>` : 'Not determined',
      estimate ? intervalText(estimate, unit) : '–',
    ]
  })
  const { frame } = profile.laser
  return section('Laser mount', moment(record.date), [
    table([frame ? `Frame ${frame}` : 'Value', '#Before', '#After', '#95% interval'], rows),
    record === latestRecords(profile).wheels
      ? html`<p class="muted small">Fitted together with the wheels, from the same runs.</p>`
      : inputList(record, missing),
  ])
}
