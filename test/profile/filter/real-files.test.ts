import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { exportFilter, isPlainFilterExport } from '../../../main/profile/filter/export'
import { filterEdits, importFilter, isFilterFile } from '../../../main/profile/filter/import'
import { editProfile, newProfile } from '../../../main/profile/store'
import { realData } from '../../support/files'

test.for([
  ['configs/eidos_transform.yaml', 2, 2, []],
  ['configs/husky_ros1_localization.yaml', 2, 0, ['predict_to_current_time']],
  ['configs/linorobot2_ekf.yaml', 2, 0, []],
  ['configs/nav2_gps_dual_ekf.yaml', 2, 1, []],
  ['configs/robot_localization_ekf.yaml', 5, 0, expect.arrayContaining(['use_control', 'control_config'])],
  ['ekf/husky.yaml', 2, 0, []],
] as const)('%s imports and survives both round trips', ([name, odom, map, notModelled], context) => {
  const text = readFileSync(realData(context, name), 'utf8')
  expect(isFilterFile(text)).toBe(true)
  const imported = importFilter(text, name)
  const { format, filter } = imported
  expect([filter.odom_sources.length, filter.map_sources.length]).toEqual([odom, map])
  expect(imported.notModelled).toEqual(notModelled)

  const { profile } = editProfile(newProfile(), filterEdits(imported))
  expect(profile.filter).toEqual(filter)
  expect(exportFilter(profile, format, { text, fileName: name })).toMatchObject({ text, changes: [] })
  const fresh = exportFilter(profile, format).text
  expect(importFilter(fresh, 'new.yaml')).toMatchObject({ frames: profile.frames, notModelled: [] })
  expect(importFilter(fresh, 'new.yaml').filter).toEqual(filter)
  expect(isPlainFilterExport(fresh, profile, format)).toBe(true)
  expect(isPlainFilterExport(`${fresh}# mine\n`, profile, format)).toBe(false)

  const other = exportFilter(profile, format === 'eidos' ? 'robot-localization' : 'eidos').text
  const converted = importFilter(other, 'other.yaml').filter.odom_sources
  for (const { topic, fuse } of converted)
    expect(fuse).toEqual(filter.odom_sources.find((source) => source.topic === topic)!.fuse)
})
