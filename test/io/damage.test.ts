// Recordings, map images, g2o and the serial protocols have such tests beside their others.
import { expect, test } from 'vitest'
import { UserError } from '../../main/errors'
import { readFrame } from '../../main/io/bridge/protocol'
import { parseRunTable } from '../../main/io/formats/run-table'
import { parseYaml, valueAt } from '../../main/io/formats/yaml'
import { editYaml } from '../../main/io/formats/yaml-edit'
import { createDecoder } from '../../main/io/ros/decode'
import { encodeMessage, rosTypeOf } from '../../main/io/ros/encode'
import { SIMULATED_TAGS } from '../../main/io/simulator/tags'
import { exportDiffDrive } from '../../main/profile/diff-drive'
import { exportFilter } from '../../main/profile/filter/export'
import { checkProfileFile } from '../../main/profile/health/profile'
import { checkRosConfig } from '../../main/profile/health/ros-config'
import { editProfile, parseProfile } from '../../main/profile/store'
import { TAG_FORMATS } from '../../main/profile/tags/entries'
import { exportTags } from '../../main/profile/tags/export'
import { importTags } from '../../main/profile/tags/import'
import { COUNTING, documentOf, mask, section, WHEELS } from '../profile/filter/support'
import { readDamaged } from '../support/damage'
import { csv, drive, totals } from '../support/run-tables'
import { EPOCH, everyType } from '../support/sample-messages'

const EKF = section(
  'ekf',
  'frequency: 30.0',
  ...WHEELS,
  'imu0: imu',
  `imu0_config: ${mask(5, 11)}`,
  'imu0_differential: true',
  `process_noise_covariance: [${COUNTING}]`,
)
const TAGS = [
  SIMULATED_TAGS.list[0],
  SIMULATED_TAGS.list.at(-1),
  { id: 900, family: 'tag36h11', size: 0.1, kind: 'sign', name: 'stop' },
]
const PROFILE = editProfile(documentOf(EKF), [
  { path: ['tags', 'list'], value: TAGS },
  { path: ['wheel_runs'], value: [{ kind: 'line', name: 'a', counts: [[1, 2]], distance: 1, sideways: 0 }] },
])
const { profile } = PROFILE
const EIDOS = exportFilter({ ...profile, filter: { ...profile.filter, model: 'holonomic' } }, 'eidos').text
const ROWS = drive(undefined, 12)
const into = (text) => ({ text, fileName: 'a.yaml' })

function readTable(text) {
  const { t, left, right } = parseRunTable(text, 'a.csv')
  expect([...t, ...left, ...right].every(Number.isFinite)).toBe(true)
}

function editPlainYaml(text) {
  const edits = [
    { path: ['a', 'new'], value: [1, { b: 'x' }] },
    { path: ['list', 0] },
    { path: ['z'], value: 2 },
  ]
  expect(valueAt(parseYaml(editYaml(text, 'a.yaml', edits), 'a.yaml').value, ['z'])).toBe(2)
}

const TEXTS: [string, string, (text: string) => unknown][] = [
  ['a run table', csv(ROWS), readTable],
  [
    'a run table of totals, from a spreadsheet',
    csv(totals(ROWS)).replaceAll(',', ';').replaceAll('.', ','),
    readTable,
  ],
  [
    'YAML that is edited',
    'a: &a\n  b: 1 # c\n  d: {e: [1, 2]}\nlist:\n  - x: "y"\n  - |\n    z\nf:\n  <<: *a\nz: 1\n',
    editPlainYaml,
  ],
  [
    'a profile',
    PROFILE.text,
    (text) => editProfile(parseProfile(text, 'a.yaml'), [{ path: ['tags', 'list'], value: TAGS.slice(1) }]),
  ],
  ['a profile that is checked', PROFILE.text, (text) => checkProfileFile(parseYaml(text, 'a.yaml'))],
  [
    'a diff_drive_controller file',
    exportDiffDrive(profile).text,
    (text) => exportDiffDrive(profile, into(text)),
  ],
  ...Object.entries({ 'robot-localization': EKF, eidos: EIDOS }).flatMap(([format, sample]) => [
    [`a file of ${format} that is imported`, sample, documentOf],
    [
      `a file of ${format} that is exported into`,
      sample,
      (text) => exportFilter(documentOf(sample).profile, format, into(text)),
    ],
    [`a file of ${format} that is checked`, sample, (text) => checkRosConfig(parseYaml(text, 'a.yaml'))],
  ]),
  ...TAG_FORMATS.map((format) => [
    `tags as ${format}`,
    exportTags(TAGS, format).text,
    (text) => importTags(text, format === 'csv' ? 'a.csv' : 'a.yaml'),
  ]),
]

test.each(TEXTS)('damage to %s gives a result or a refusal', async (_name, sample, read) => {
  read(sample)
  expect(await readDamaged(sample, read, 25)).toBeGreaterThan(0)
})

/** These decoders throw plain errors by contract, and their callers make notices of them. */
function refusing(isMeant: (error: Error) => boolean, read) {
  return (copy) => {
    try {
      return read(copy)
    } catch (error) {
      throw isMeant(error) ? new UserError(error.message) : error
    }
  }
}

test.each(everyType(EPOCH))('a damaged CDR message of $type is decoded or refused', async (message) => {
  const decode = createDecoder({ topic: message.topic, type: rosTypeOf(message), encoding: 'cdr' })
  const read = refusing(
    (error) => error.constructor === Error,
    (bytes) => expect(decode(bytes, 0).type).toBe(message.type),
  )
  expect(await readDamaged(Buffer.from(encodeMessage(message)), read, 300)).toBeGreaterThan(0)
})

test('a damaged frame of the bridge is refused, or has the shape that its reader expects', async () => {
  const channels = [{ id: 1, topic: '/a', encoding: 'cdr', schemaName: 'a/b' }]
  const read = (copy) => {
    const frame = refusing(
      () => true,
      (data) => readFrame(Buffer.from(data), typeof data !== 'string'),
    )(copy)
    if (frame?.op === 'advertise') for (const { topic } of frame.channels) expect(topic).toBeTypeOf('string')
    else if (frame) expect(frame.time).toBeLessThan(Infinity)
  }
  expect(await readDamaged(JSON.stringify({ op: 'advertise', channels }), read, 300)).toBeGreaterThan(0)
  expect(await readDamaged(Buffer.alloc(20, 1), read, 300)).toBeGreaterThan(0)
})
