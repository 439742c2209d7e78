import { type Command, InvalidArgumentError } from 'commander'
import type { FilterConfig } from '../estimation/fusion/config'
import type { ProfileDocument } from '../profile/store'
import type { GlobalOptions } from './options'
import { warn } from './output'

type StaticTransform = FilterConfig['static_transforms'][number]

export interface FilterOptions extends GlobalOptions {
  config?: string
  staticTf?: StaticTransform[]
}

function staticTransform(text: string, earlier: StaticTransform[] = []): StaticTransform[] {
  const words = text.trim().split(/\s+/)
  const [x, y, z, roll, pitch, yaw] = words.map(Number)
  const [parent, child] = words.slice(6).map((frame) => frame.replace(/^\//, ''))
  if (words.length !== 8 || ![x, y, z, roll, pitch, yaw].every(Number.isFinite) || parent === child) {
    throw new InvalidArgumentError(
      'Expected "x y z roll pitch yaw parent child" in quotes: six numbers in metres and radians, and two different frames.',
    )
  }
  return [...earlier, { parent, child, xyz: [x, y, z], rpy: [roll, pitch, yaw] }]
}

/** Adds --config and --static-tf. */
export function addFilterOptions(command: Command): Command {
  return command
    .option(
      '--config <file>',
      "a robot_localization or eidos_transform file, instead of the profile's filter",
    )
    .option(
      '--static-tf <transform>',
      'a mount that the recording lacks: "x y z roll pitch yaw parent child"; repeatable',
      staticTransform,
    )
}

/** The profile, or a new one, with the flags applied in memory. Names on stderr what --config has that is not modelled. */
export async function profileWithFilter({
  profile,
  config,
  staticTf = [],
}: FilterOptions): Promise<ProfileDocument> {
  // Loaded late, as every command's start-up passes through this file.
  const { editProfile, newProfile, readProfile } = await import('../profile/store')
  let document = profile === undefined ? newProfile() : await readProfile(profile)
  if (config !== undefined) {
    const { readYamlText } = await import('../io/formats/yaml')
    const { filterEdits, importFilter } = await import('../profile/filter/import')
    const imported = importFilter(await readYamlText(config), config)
    if (imported.notModelled.length)
      warn(`${config}: not modelled, and so ignored: ${imported.notModelled.join(', ')}.`)
    imported.notes.forEach((note) => warn(`${config}: ${note}`))
    document = editProfile(document, filterEdits(imported))
  }
  if (!staticTf.length) return document
  // A frame has one parent, so the last transform to a child wins.
  const byChild = new Map(
    [...document.profile.filter.static_transforms, ...staticTf].map((mount) => [mount.child, mount]),
  )
  return editProfile(document, [{ path: ['filter', 'static_transforms'], value: [...byChild.values()] }])
}
