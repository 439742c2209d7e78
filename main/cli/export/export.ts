import { UserError } from '../../errors'
import { hasContent, isSameFile, writeFileAtomic } from '../../io/files'
import { readYamlText } from '../../io/formats/yaml'
import { exportDiffDrive, isPlainExport } from '../../profile/diff-drive'
import { readProfile } from '../../profile/store'
import { printResult, table, warn } from '../output'
import type { ExportOptions } from './command'

export async function exportProfile({
  profile,
  format,
  into,
  controller,
  out,
  json,
}: ExportOptions): Promise<void> {
  if (profile === undefined) throw new UserError('There is nothing to export. Name a profile with --profile.')
  const document = await readProfile(profile)
  if (await isSameFile(profile, out))
    throw new UserError(`${out} is the profile itself. Give --out another name.`)
  if (into === undefined && controller !== undefined)
    throw new UserError('--controller needs a file: add --into.')
  if (into === undefined && (await hasContent(out)) && !isPlainExport(await readYamlText(out))) {
    throw new UserError(
      `${out} has other content, which a new export would erase. Add --into with its name to change only the wheel values, or give --out another name.`,
    )
  }

  const existing =
    into === undefined ? undefined : { text: await readYamlText(into), fileName: into, controller }
  const { text, changes, notes } = exportDiffDrive(document.profile, existing)
  await writeFileAtomic(out, text)
  notes.forEach((note) => warn(note))
  printResult(json, { format, out, changes, notes }, () => {
    const rows = changes.map(({ key, before, after }) => [key, String(before ?? 'not set'), String(after)])
    return [
      ...(rows.length ? table([['Parameter', 'Before', 'After'], ...rows]) : ['No value changed.']),
      `Wrote ${out}.`,
    ]
  })
}
