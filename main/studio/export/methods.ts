import { resolve } from 'node:path'
import { z } from 'zod'
import { UserError } from '../../errors'
import { hasContent, writeFileAtomic } from '../../io/files'
import { readText } from '../../io/formats/text'
import { readYamlText } from '../../io/formats/yaml'
import { exportDiffDrive } from '../../profile/diff-drive'
import { exportDriverNoise } from '../../profile/filter/driver-noise'
import { exportFilter } from '../../profile/filter/export'
import { exportLaserMount, isPlainMountExport, type MountFormat } from '../../profile/laser'
import type { StudioContext } from '../context'
import { filePath, method } from '../method'

const exportOptions = z.object({
  format: z.enum(['diff-drive', 'robot-localization', 'eidos', 'static-transform', 'urdf']),
  into: filePath.optional(),
  controller: z.string().optional(),
})
export type ExportFormat = z.output<typeof exportOptions>['format']

const isMount = (format: ExportFormat): format is MountFormat =>
  format === 'static-transform' || format === 'urdf'

export function exportMethods({ document }: StudioContext) {
  async function exported({ format, into, controller }: z.output<typeof exportOptions>) {
    const profile = document.profile()
    if (isMount(format)) return { ...exportLaserMount(profile, format), changes: [], driverFiles: [] }
    const existing = into ? { text: await readYamlText(into), fileName: into, controller } : undefined
    const result =
      format === 'diff-drive' ? exportDiffDrive(profile, existing) : exportFilter(profile, format, existing)
    return { ...result, driverFiles: format === 'robot-localization' ? exportDriverNoise(profile).files : [] }
  }

  return {
    'export.preview': method(exportOptions, exported),
    'export.write': method(exportOptions.extend({ out: filePath }), async ({ out, ...options }) => {
      if (resolve(out) === document.state().path) {
        throw new UserError(`${out} is the open profile. Choose another name for the exported file.`)
      }
      if (isMount(options.format) && (await hasContent(out)) && !isPlainMountExport(await readText(out))) {
        throw new UserError(
          `${out} has other content, which this would erase. Use Copy, and paste the mount into it.`,
        )
      }
      await writeFileAtomic(out, (await exported(options)).text)
    }),
    'export.writeDriverFile': method(z.object({ name: z.string(), out: filePath }), async ({ name, out }) => {
      const file = exportDriverNoise(document.profile()).files.find((candidate) => candidate.name === name)
      if (!file) throw new UserError(`The profile has no noise for ${name}.`)
      await writeFileAtomic(out, file.text)
    }),
  }
}
