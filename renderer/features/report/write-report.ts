import { call } from '../../lib/api'
import { fileName } from '../../../main/text/format'
import { useProfile } from '../../shell/profile-store'
import { pickFile } from '../../shell/prompts'
import { useShell } from '../../shell/store'

export async function writeReport(): Promise<void> {
  const { notify } = useShell()
  const stem = fileName(useProfile().state.path ?? 'robot').replace(/\.ya?ml$/i, '')
  const out = await pickFile({
    mode: 'save',
    title: 'Save the report',
    extensions: ['html'],
    suggestedName: `${stem}-report.html`,
  })
  if (!out) return
  const slow = setTimeout(() => notify('info', 'Writing the report…'), 1000)
  const written = await call('report.write', { out }).finally(() => clearTimeout(slow))
  if (!written) return
  const saved = `Saved ${fileName(out)}. Open it in a browser to read or print it.`
  notify(written.notes.length ? 'warning' : 'good', [saved, ...written.notes.slice(0, 2)].join(' '))
}
