import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import type { FilterAnalysis, Tuning } from '../../../main/calibration/noise/types'
import type { FilterSource, ResolvedFilter } from '../../../main/estimation/fusion/config'
import type { OutputOf } from '../../../main/studio/studio'
import { call, messageOf } from '../../lib/api'
import { useProfile } from '../../shell/profile-store'
import { useShell } from '../../shell/store'

export type FilterStep = 'data' | 'sources' | 'tune' | 'compare' | 'apply'

export const useFilter = defineStore('filter', () => {
  const shell = useShell()
  const store = useProfile()
  const step = ref<FilterStep>('data')
  const path = ref<string | null>(null)
  const reference = ref<string | null>(null)
  const imported = shallowRef<(OutputOf<'filter.import'> & { path: string }) | null>(null)
  /** The recording's topics, and the profile's filter on them. */
  const setup = shallowRef<OutputOf<'filter.inspect'> | null>(null)
  const before = shallowRef<FilterAnalysis | null>(null)
  const tuning = shallowRef<Tuning | null>(null)
  /** What tuning and the sliders have made of the filter. It enters the profile only when applied. */
  const candidate = shallowRef<ResolvedFilter | null>(null)
  const after = shallowRef<FilterAnalysis | null>(null)
  const failure = ref<string | null>(null)
  const applied = ref(false)

  const input = computed(() => (path.value ? { path: path.value, reference: reference.value } : null))
  const settings = computed(() =>
    JSON.stringify([store.profile.filter, store.profile.frames, store.profile.topics]),
  )

  let stale = { setup: false, after: false }
  let working = false

  /** One rerun at a time, always of the newest values, so that a moving slider builds no queue. */
  async function refresh(what: Partial<typeof stale>): Promise<void> {
    stale = { ...stale, ...what }
    if (working) return
    working = true
    while (input.value && (stale.setup || stale.after)) {
      const [todo, data] = [stale, input.value]
      stale = { setup: false, after: false }
      try {
        if (todo.setup) setup.value = await call('filter.inspect', { path: data.path })
        if (todo.setup) before.value = await call('filter.analyse', data)
        after.value = candidate.value && (await call('filter.analyse', { ...data, filter: candidate.value }))
        failure.value = null
      } catch (error) {
        failure.value = messageOf(error)
        if (todo.setup) before.value = null
      }
    }
    working = false
  }

  let applying = false
  watch(
    [input, settings],
    () => {
      // Applying keeps the comparison on screen.
      if (applying) return
      tuning.value = candidate.value = after.value = null
      applied.value = false
      void refresh({ setup: true })
    },
    { flush: 'sync' },
  )

  function propose(filter: ResolvedFilter | null): void {
    candidate.value = filter
    applied.value = false
    void refresh({ after: true })
  }

  async function choose(file: string): Promise<void> {
    const found = await call('filter.inspect', { path: file })
    before.value = null
    setup.value = found
    reference.value = found.reference
    path.value = file
  }

  async function importConfig(file: string): Promise<void> {
    imported.value = { ...(await call('filter.import', { path: file })), path: file }
    shell.page = 'filter'
    step.value = 'data'
  }

  /** A value that is the default is left out, so that the profile stays easy to read. */
  async function setSources(list: 'odom_sources' | 'map_sources', sources: FilterSource[]): Promise<void> {
    const matters = ([, value]: [string, unknown]): boolean =>
      value !== false && JSON.stringify(value) !== '{}'
    const value = sources.map((source) => Object.fromEntries(Object.entries(source).filter(matters)))
    await store.edit('change the filter’s sources', { path: ['filter', list], value })
  }

  async function tune(): Promise<void> {
    const asked = [input.value, settings.value] as const
    const result = asked[0] && (await call('filter.tune', asked[0]))
    if (!result || asked[0] !== input.value || asked[1] !== settings.value) return
    tuning.value = result
    propose(result.filter)
  }

  async function apply(): Promise<void> {
    if (!input.value || !candidate.value) return
    applying = true
    try {
      await call('filter.apply', { ...input.value, filter: candidate.value })
      applied.value = true
    } finally {
      applying = false
    }
  }

  return {
    step,
    path,
    reference,
    imported,
    setup,
    before,
    tuning,
    candidate,
    after,
    failure,
    applied,
    choose,
    importConfig,
    setSources,
    propose,
    tune,
    apply,
  }
})
