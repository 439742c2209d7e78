import { resolve } from 'node:path'
import { z } from 'zod'
import type { HealthResult } from '../../calibration/health/types'
import { profileHealth } from '../../profile/health/profile'
import type { StudioContext } from '../context'
import type { StudioEvent } from '../events'
import { filePath, method, noInput } from '../method'
import { createCheckedFiles } from './checked-files'
import { watchSession } from './live'
import type { HealthState } from './types'

const LIVE_PERIOD_MS = 1000
/** Judging a long session takes a while, and may use no more than this share of the main thread. */
const LIVE_SHARE = 0.02

export function createHealthService(
  { document, jobs, session, emit, onClose }: StudioContext,
  subscribe: (listener: (event: StudioEvent) => void) => unknown,
) {
  const live = watchSession(session, document.profile)
  const files = createCheckedFiles(jobs, document.profile, () =>
    emit({ type: 'health', change: { files: files.list() } }),
  )
  const ofProfile = (): HealthResult => profileHealth(document.profile())
  const state = (): HealthState => ({ live: live.result(), profile: ofProfile(), files: files.list() })

  let [shown, due] = [false, 0]
  function publishLive(): void {
    const began = performance.now()
    const result = live.result()
    if (result || shown) emit({ type: 'health', change: { live: result } })
    shown = result !== null
    due = began + (performance.now() - began) / LIVE_SHARE
  }
  const timer = setInterval(() => performance.now() >= due && publishLive(), LIVE_PERIOD_MS).unref()
  onClose(() => clearInterval(timer))

  let robot = document.profile().name
  subscribe((event) => {
    if (event.type === 'session' && shown !== (event.view !== null)) publishLive()
    if (event.type !== 'document') return
    // A new name that cannot be undone is another robot's, in whose report these files have no place.
    const { name, undo, redo } = event.state
    if (name !== robot && undo === null && redo === null) files.forget(files.list().map(({ path }) => path))
    robot = name
    live.reconfigure()
    emit({ type: 'health', change: { profile: ofProfile() } })
  })

  const paths = z.array(filePath).max(10_000)
  return {
    /** All that is held now: the connected source's, the open profile's, and each checked file's. */
    results(): HealthResult[] {
      const { live, profile, files } = state()
      return [live, profile, ...files.map(({ result }) => result)].filter((result) => result !== null)
    },
    methods: {
      'health.state': method(noInput, state),
      /** Paths may be relative to the profile. Gives them as the state names them, at once; results follow as events. */
      'health.check': method(z.object({ paths, again: z.boolean().default(false) }), async (input) => {
        const absolute = input.paths.map((path) => resolve(document.folder(), path))
        await files.check(absolute, input.again)
        return absolute
      }),
      'health.forget': method(z.object({ paths }), (input) => files.forget(input.paths)),
      'health.restart': method(noInput, () => {
        live.restart()
        publishLive()
      }),
    },
  }
}
