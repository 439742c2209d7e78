import { Info, OctagonAlert, TriangleAlert } from '@lucide/vue'
import type { Component } from 'vue'
import type { Finding, FindingCode, Severity } from '../../../main/calibration/health/types'
import { fixed } from '../../../main/text/format'

/** The gravest first. */
export const SEVERITIES: Record<Severity, { word: string; icon: Component }> = {
  error: { word: 'Error', icon: OctagonAlert },
  warning: { word: 'Warning', icon: TriangleAlert },
  info: { word: 'Note', icon: Info },
}
const ORDER = Object.keys(SEVERITIES) as Severity[]

export const TITLES: Record<FindingCode, string> = {
  'wheel-reversed': 'Wheel reversed',
  'wheel-scale': 'Wheel scale is off',
  'counter-wrap': 'Counter wraps',
  'wheel-slip': 'Wheels slip',
  'covariance-zero': 'Zero covariance',
  'covariance-huge': 'Huge covariance',
  'stamp-missing': 'No stamp or frame',
  'stamp-backwards': 'Time goes back',
  'clock-mismatch': 'Clocks are mixed',
  'message-gap': 'Messages drop out',
  'imu-gravity': 'Gravity reads wrong',
  'imu-units': 'Gyro in wrong units',
  'tf-two-parents': 'Frame has two parents',
  'tf-conflict': 'Transforms conflict',
  'tf-missing': 'Transform missing',
  'tag-unknown': 'Tag not listed',
  'tag-duplicate': 'One id, two tags',
  'tag-flip': 'Tag flips',
  'config-shape': 'Malformed list',
  'config-double-absolute': 'Two absolute sources',
  'map-unknown-as-free': 'Unknown space reads as free',
  'map-origin-yaw': 'Origin has a yaw',
}

export interface KeyedFinding extends Finding {
  /** Stays the same while a live result grows. */
  key: string
}

export const bySeverity = (a: Finding, b: Finding): number =>
  ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity)

export function keyed(findings: Finding[]): KeyedFinding[] {
  const seen = new Map<string, number>()
  return findings.map((finding) => {
    const name = `${finding.code} ${finding.subject}`
    seen.set(name, (seen.get(name) ?? 0) + 1)
    return { ...finding, key: `${name} ${seen.get(name)}` }
  })
}

export function tally(findings: Finding[]): { severity: Severity; count: number }[] {
  return ORDER.map((severity) => ({
    severity,
    count: findings.filter((finding) => finding.severity === severity).length,
  })).filter(({ count }) => count > 0)
}

export function spanText({ start, end }: Finding): string {
  if (start === undefined) return ''
  const [from, to] = [start, end ?? start].map((time) => fixed(time, 1))
  return from === to ? `at ${from} s` : `${from} to ${to} s`
}
