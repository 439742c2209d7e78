import { filterEdits, importFilter } from '../../../main/profile/filter/import'
import { profileSchema } from '../../../main/profile/schema'
import { editProfile, newProfile } from '../../../main/profile/store'

/** A robot_localization mask with these places set. */
export const mask = (...places: number[]) =>
  `[${Array.from({ length: 15 }, (_, index) => places.includes(index)).join(', ')}]`

export const section = (name: string, ...lines: string[]) =>
  `${name}:\n  ros__parameters:\n${lines.map((line) => `    ${line}\n`).join('')}`

export const WHEELS = ['odom0: odom # the wheels', `odom0_config: ${mask(6, 11)}`]
export const COUNTING = Array.from({ length: 15 }, (_, index) => `${index + 1}.0`).join(', ')

export const documentOf = (text: string) =>
  editProfile(newProfile(), filterEdits(importFilter(text, 'ekf.yaml')))
export const profileWith = (filter: object) => profileSchema.parse({ version: 1, filter })
