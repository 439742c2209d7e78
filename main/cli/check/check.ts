import type { Finding, HealthResult, Severity } from '../../calibration/health/types'
import { UserError } from '../../errors'
import { newProfile, readProfile } from '../../profile/store'
import { checkFile } from '../../studio/health/file'
import { count } from '../../text/format'
import type { GlobalOptions } from '../options'
import { printResult } from '../output'

const FOUND_AN_ERROR = 1
const WORDS: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'note' }
const SEVERITIES = Object.keys(WORDS) as Severity[]
const WIDTH = 100

/** A name may hold a line break, which would let it pass for a line of the output. */
function wrapped(text: string, indent: string): string[] {
  const line = new RegExp(`\\S.{0,${WIDTH - indent.length - 1}}(?= |$)|\\S+`, 'gs')
  return (text.replaceAll('\n', '?').match(line) ?? []).map((part) => indent + part)
}

function spanOf({ start, end }: Finding): string {
  if (start === undefined) return ''
  const [from, to] = [start, end ?? start].map((time) => time.toFixed(1))
  return from === to ? `, at ${from} s` : `, ${from} to ${to} s`
}

function summary(findings: Finding[]): string {
  const counts = SEVERITIES.flatMap((severity) => {
    const { length } = findings.filter((finding) => finding.severity === severity)
    return length ? count(length, WORDS[severity]) : []
  })
  return counts.join(', ') || 'nothing found'
}

function linesOf({ input, findings, unchecked }: HealthResult): string[] {
  return [
    `${input.replaceAll('\n', '?')}: ${summary(findings)}`,
    ...findings.flatMap((finding) => [
      '',
      ...wrapped(`${WORDS[finding.severity]} ${finding.code}: ${finding.subject}${spanOf(finding)}`, '  '),
      ...wrapped(finding.message, '    '),
      ...wrapped(`Fix: ${finding.fix}`, '    '),
    ]),
    ...(unchecked.length
      ? ['', '  Not checked:', ...unchecked.flatMap((text) => wrapped(text, '    '))]
      : []),
  ]
}

export async function check(paths: string[], options: GlobalOptions): Promise<void> {
  const { profile } = options.profile === undefined ? newProfile() : await readProfile(options.profile)
  const results: HealthResult[] = []
  const unreadable: { input: string; message: string }[] = []
  for (const path of new Set(paths)) {
    try {
      results.push(await checkFile({ path, profile }))
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      unreadable.push({ input: path, message: error.message })
    }
  }

  const findings = results.flatMap(({ input, findings }) =>
    findings.map((finding) => ({ input, ...finding, plot: undefined, excerpt: undefined })),
  )
  const inputs = results.map(({ input, duration, unchecked }) => ({ input, duration, unchecked }))
  // One unreadable file does not hide what the others showed.
  if (results.length)
    printResult(options.json, { findings, inputs, unreadable }, () => [
      results.map((result) => linesOf(result).join('\n')).join('\n\n'),
      ...(results.length > 1 ? ['', `In ${results.length} files: ${summary(findings)}.`] : []),
    ])
  if (unreadable.length) throw new UserError(unreadable.map(({ message }) => message).join('\n'))
  if (findings.some(({ severity }) => severity === 'error')) process.exitCode = FOUND_AN_ERROR
}
