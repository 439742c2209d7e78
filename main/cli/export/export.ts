import { join } from 'node:path'
import { UserError } from '../../errors'
import { hasContent, isSameFile, writeFileAtomic } from '../../io/files'
import { readText } from '../../io/formats/text'
import { readYamlText } from '../../io/formats/yaml'
import { exportDiffDrive, isPlainExport } from '../../profile/diff-drive'
import { exportDriverNoise } from '../../profile/filter/driver-noise'
import { exportFilter, isPlainFilterExport } from '../../profile/filter/export'
import { exportLaserMount, isPlainMountExport, type MountFormat } from '../../profile/laser'
import type { Profile } from '../../profile/schema'
import { readProfile } from '../../profile/store'
import { printResult, table, warn } from '../output'
import type { ExportOptions } from './command'

export async function exportProfile({
  profile,
  format,
  into,
  controller,
  driverNoise,
  out,
  json,
}: ExportOptions): Promise<void> {
  if (profile === undefined) throw new UserError('There is nothing to export. Name a profile with --profile.')
  const document = await readProfile(profile)
  if (await isSameFile(profile, out))
    throw new UserError(`${out} is the profile itself. Give --out another name.`)
  if (format !== 'diff-drive' && controller !== undefined)
    throw new UserError('--controller is for --format diff-drive. Leave it out.')
  if (format === 'static-transform' || format === 'urdf') {
    if ((into ?? driverNoise) !== undefined)
      throw new UserError(`--format ${format} takes neither --into nor --driver-noise. Leave them out.`)
    return exportMount(document.profile, format, out, json)
  }
  if (into === undefined && controller !== undefined)
    throw new UserError('--controller needs a file: add --into.')
  const isPlain = (text: string): boolean =>
    format === 'diff-drive' ? isPlainExport(text) : isPlainFilterExport(text, document.profile, format)
  if (into === undefined && (await hasContent(out)) && !isPlain(await readYamlText(out))) {
    throw new UserError(
      `${out} has other content, which a new export would erase. Add --into with its name to change only the values concerned, or give --out another name.`,
    )
  }

  const existing =
    into === undefined ? undefined : { text: await readYamlText(into), fileName: into, controller }
  const { text, changes, notes } =
    format === 'diff-drive'
      ? exportDiffDrive(document.profile, existing)
      : exportFilter(document.profile, format, existing)
  const drivers = driverNoise === undefined ? { files: [], notes: [] } : exportDriverNoise(document.profile)
  const driverFiles = drivers.files.map(({ name }) => join(driverNoise!, name))
  if (driverNoise !== undefined && !driverFiles.length)
    notes.push('The profile has no sigmas for its wheels or its IMU, so no driver file is written.')
  for (const [index, path] of driverFiles.entries()) await writeFileAtomic(path, drivers.files[index].text)
  await writeFileAtomic(out, text)
  notes.push(...drivers.notes)
  if (
    driverNoise === undefined &&
    format === 'robot-localization' &&
    exportDriverNoise(document.profile).files.length
  )
    notes.push('Add --driver-noise FOLDER to write the drivers’ files too.')
  notes.forEach((note) => warn(note))
  printResult(json, { format, out, changes, notes, driverFiles }, () => {
    const rows = changes.map(({ key, before, after }) => [
      key,
      String(before ?? 'not set'),
      String(after ?? 'not set'),
    ])
    return [
      ...(rows.length ? table([['Parameter', 'Before', 'After'], ...rows]) : ['No value changed.']),
      `Wrote ${[out, ...driverFiles].join(', ')}.`,
    ]
  })
}

async function exportMount(
  profile: Profile,
  format: MountFormat,
  out: string,
  json: ExportOptions['json'],
): Promise<void> {
  const { text, notes } = exportLaserMount(profile, format)
  if ((await hasContent(out)) && !isPlainMountExport(await readText(out))) {
    throw new UserError(
      `${out} has other content, which a new export would erase. Give --out another name, and copy the mount from there.`,
    )
  }
  await writeFileAtomic(out, text)
  notes.forEach((note) => warn(note))
  printResult(json, { format, out, changes: [], notes, driverFiles: [] }, () => [`Wrote ${out}.`])
}
