import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import type { Estimate } from '../../../main/calibration/wheels/types'
import type { ProfileCalibration } from '../../../main/studio/wheels/calibrate-profile'
import { call, messageOf } from '../../lib/api'
import { useProfile } from '../../shell/profile-store'
import { useShell } from '../../shell/store'
import { mountValues, seeksMount } from './mount'

export type WheelsStep = 'robot' | 'sides' | 'runs' | 'result' | 'apply'

export interface Parameter {
  label: string
  before: number
  current: number
  estimate: Estimate | null
}

const PARAMETERS = [
  ['Left radius', 'leftRadius', 'left_radius'],
  ['Right radius', 'rightRadius', 'right_radius'],
  ['Baseline', 'baseline', 'baseline'],
] as const

/** The profile stores a result rounded, far below its interval. */
const SAME_VALUE = 1e-6

export const useWheels = defineStore('wheels', () => {
  const shell = useShell()
  const store = useProfile()
  const step = ref<WheelsStep>('robot')
  const importing = ref<string[] | null>(null)
  const importingRecording = ref<string | null>(null)
  const outcome = shallowRef<ProfileCalibration | null>(null)
  const failure = ref<string | null>(null)
  const busy = ref(false)

  const runs = computed(() => store.profile.wheel_runs)
  const mixed = computed(() => failure.value !== null && new Set(runs.value.map(seeksMount)).size > 1)
  const result = computed(() => outcome.value?.result ?? null)
  const parameters = computed((): Parameter[] =>
    PARAMETERS.map(([label, name, key]) => ({
      label,
      before: outcome.value?.before[name] ?? store.profile.wheels[key],
      current: store.profile.wheels[key],
      estimate: result.value?.[name] ?? null,
    })),
  )
  const mount = computed(() => mountValues(result.value, store.profile.laser))
  const wheelsDetermined = computed(() => parameters.value.some(({ estimate }) => estimate))
  /** A mount is applied whole or not at all. */
  const mountDetermined = computed(() => Object.values(result.value?.mount ?? [null]).every(Boolean))
  const determined = computed(() => wheelsDetermined.value || mountDetermined.value)
  const applied = computed(
    () =>
      determined.value &&
      [...parameters.value, ...(mountDetermined.value ? mount.value : [])].every(
        ({ estimate, current }) => !estimate || Math.abs(estimate.value - (current ?? NaN)) < SAME_VALUE,
      ),
  )

  let request = 0
  async function calibrate(): Promise<void> {
    const mine = ++request
    outcome.value = null
    failure.value = null
    busy.value = runs.value.length > 0
    if (!busy.value) return
    try {
      const answer = await call('wheels.calibrate')
      if (mine === request) outcome.value = answer
    } catch (error) {
      if (mine === request) failure.value = messageOf(error)
    }
    if (mine === request) busy.value = false
  }

  // The result follows the profile while the page shows. Applying it keeps its "before" on screen.
  let evidence = ''
  let geometry = ''
  watch(
    () => shell.page === 'wheels' && store.profile,
    (profile) => {
      if (!profile) return
      const newEvidence = JSON.stringify([profile.wheel_runs, profile.encoders])
      const newGeometry = JSON.stringify(parameters.value.map(({ current }) => current))
      if (newEvidence === evidence && (newGeometry === geometry || applied.value)) return
      evidence = newEvidence
      geometry = newGeometry
      void calibrate()
    },
    { immediate: true },
  )

  function show(target: WheelsStep): void {
    shell.page = 'wheels'
    step.value = target
  }

  function importFiles(paths: string[]): void {
    show('runs')
    importing.value = paths
  }

  function importRecording(path: string): void {
    show('runs')
    importingRecording.value = path
  }

  async function openExample(): Promise<void> {
    if (!(await store.mayLeave())) return
    await call('wheels.example')
    show('runs')
  }

  return {
    step,
    importing,
    outcome,
    failure,
    busy,
    runs,
    mixed,
    result,
    parameters,
    mount,
    wheelsDetermined,
    mountDetermined,
    determined,
    applied,
    calibrate,
    show,
    importFiles,
    importingRecording,
    importRecording,
    openExample,
  }
})
