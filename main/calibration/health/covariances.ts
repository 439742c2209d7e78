import { entryOf, type Family } from './family'

export function watchCovariances(): Family {
  const zeros = new Map<string, { start: number; end: number; count: number }>()
  return {
    push(message, time) {
      if (message.type !== 'odometry' || Array.from(message.twistCovariance).some(Boolean)) return
      const seen = entryOf(zeros, message.topic, () => ({ start: time, end: time, count: 0 }))
      seen.end = time
      seen.count++
    },
    report({ findings }) {
      for (const [subject, { start, end, count }] of zeros)
        findings.push({
          code: 'covariance-zero',
          severity: 'warning',
          subject,
          message: `${subject} gives a twist covariance of zero in ${count} messages. A filter takes that as certainty.`,
          fix: 'Measure the noise on the Filter page, and set the variances in the driver.',
          start,
          end,
          concerns: ['filter'],
        })
    },
  }
}
