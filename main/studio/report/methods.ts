import { z } from 'zod'
import type { HealthResult } from '../../calibration/health/types'
import type { StudioContext } from '../context'
import { filePath, method } from '../method'

export function reportMethods({ document, jobs }: StudioContext, checked: () => HealthResult[]) {
  return {
    'report.write': method(z.object({ out: filePath }), ({ out }) =>
      jobs.run('report', {
        profile: document.profile(),
        profilePath: document.state().path,
        folder: document.folder(),
        out,
        health: checked(),
      }),
    ),
  }
}
