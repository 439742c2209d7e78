import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { exportDiffDrive } from '../../main/profile/diff-drive'
import { parseProfile } from '../../main/profile/store'
import { realData } from '../support/files'

const { profile } = parseProfile(
  'version: 1\nwheels: {left_radius: 0.16, right_radius: 0.17, baseline: 1}',
  'p',
)
const into = (text, controller?) => exportDiffDrive(profile, { text, fileName: 'c.yaml', controller })

/** The products that the controller computes. */
function expectEffective(p) {
  expect(p.wheel_separation * p.wheel_separation_multiplier).toBeCloseTo(1, 8)
  expect(p.wheel_radius * p.left_wheel_radius_multiplier).toBeCloseTo(0.16, 8)
  expect(p.wheel_radius * p.right_wheel_radius_multiplier).toBeCloseTo(0.17, 8)
}

test('a new file has the geometry, in floats', () => {
  const { text } = exportDiffDrive(profile)
  expectEffective(Object.values(parse(text))[0].ros__parameters)
  expect(text).toContain('wheel_separation: 1.0\n')
  expect(text).toContain('wheel_separation_multiplier: 1.0\n')
})

test.for(['clearpath_a200_control', 'andino_controllers'])(
  '%s changes only in its multipliers',
  (name, context) => {
    const original = readFileSync(realData(context, `configs/${name}.yaml`), 'utf8')
    const { text } = into(original)
    expectEffective(
      Object.values(parse(text)).find((node) => node.ros__parameters.wheel_radius).ros__parameters,
    )
    const rest = (yaml) =>
      yaml
        .trimEnd()
        .split('\n')
        .filter((line) => !line.includes('_multiplier'))
    expect(rest(text)).toEqual(rest(original))
    expect(into(text)).toMatchObject({ text, changes: [] })
  },
)

test('a multiplier in a wildcard section is changed there, and an integer becomes a float', () => {
  const { text, notes } = into(`/**:
  ros__parameters:
    wheel_separation_multiplier: 1.875
robot:
  base:
    ros__parameters:
      wheel_separation: 2
      wheel_radius: 0.2
`)
  const file = parse(text)
  expectEffective({ ...file['/**'].ros__parameters, ...file.robot.base.ros__parameters })
  expect(text).toContain('wheel_separation: 2.0\n')
  expect(text.match(/wheel_separation_multiplier/g)).toHaveLength(1)
  expect(notes[0]).toMatch(/1.875.*3.75 m/)
})

const TWO = `front:\n  ros__parameters: {wheel_separation: 0.5}\nrear:\n  ros__parameters: {wheel_separation: 0.6}\n`

test('several controllers need a choice', () => {
  expect(() => into(TWO)).toThrow(/--controller among: \/front, \/rear/)
  const file = parse(into(TWO, 'rear').text)
  expectEffective(file.rear.ros__parameters)
  expect(file.front.ros__parameters).toEqual({ wheel_separation: 0.5 })
})

test('the declared type tells the drive from another controller', () => {
  const manager = `controller_manager:\n  ros__parameters:\n    front.type: other/Steering\n    rear:\n      type: diff_drive_controller/DiffDriveController\n`
  expectEffective(parse(into(manager + TWO).text).rear.ros__parameters)
})

test('an unsuitable file is refused', () => {
  expect(() => into('ekf:\n  ros__parameters:\n    frequency: 30.0\n')).toThrow(
    /c.yaml has no .* diff_drive_controller/,
  )
  expect(() => into('a:\n  ros__parameters:\n    wheel_separation: $(var b)\n')).toThrow(
    /line 3: .*should be a number/,
  )
})
