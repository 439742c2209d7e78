import { defineStore } from 'pinia'
import { computed, onScopeDispose, ref, shallowRef, watch } from 'vue'
import type { CheckedFile, HealthState } from '../../../main/studio/health/types'
import { call, onEvent } from '../../lib/api'
import { fileName } from '../../../main/text/format'
import { useProfile } from '../../shell/profile-store'
import { pickFiles } from '../../shell/prompts'
import { useShell } from '../../shell/store'
import { keyed, type KeyedFinding } from './describe'

export interface HealthInput extends Omit<CheckedFile, 'path'> {
  /** A file's path, or the kind. */
  id: string
  kind: 'live' | 'profile' | 'file'
  name: string
  findings: KeyedFinding[]
}

/** Long enough that a run of edits checks a recording once. */
const SETTLE_MS = 800

/** A rosbag2 recording is known by its folder. */
const nameOf = (path: string): string => fileName(path.replace(/[/\\]metadata\.yaml$/, ''))

function inputOf(kind: HealthInput['kind'], name: string, { path, ...file }: CheckedFile): HealthInput {
  return { ...file, id: path, kind, name, findings: keyed(file.result?.findings ?? []) }
}

export const useHealth = defineStore('health', () => {
  const shell = useShell()
  const state = shallowRef<Partial<HealthState>>({})
  onEvent('health', ({ change }) => (state.value = { ...state.value, ...change }))
  void call('health.state').then((now) => (state.value = now))

  const held = (kind: 'live' | 'profile'): HealthInput | null => {
    const result = state.value[kind]
    return result ? inputOf(kind, result.input, { path: kind, status: 'done', result, failure: null }) : null
  }
  const live = computed(() => held('live'))
  // The others keep their identity while live results come in, so that their plots keep their zoom.
  const fileList = computed(() => state.value.files)
  const files = computed(() => fileList.value?.map((file) => inputOf('file', nameOf(file.path), file)) ?? [])
  const profile = computed(() => held('profile'))
  /** The profile is listed only while something is wrong with it. */
  const inputs = computed(() => [
    ...(live.value ? [live.value] : []),
    ...(profile.value?.findings.length ? [profile.value] : []),
    ...files.value,
  ])

  const chosen = ref<{ input: string; finding?: string } | null>(null)
  const input = computed(
    () => inputs.value.find(({ id }) => id === chosen.value?.input) ?? inputs.value.at(0),
  )
  const finding = computed(() => {
    const findings = input.value?.findings ?? []
    return findings.find(({ key }) => key === chosen.value?.finding) ?? findings.at(0)
  })

  function show(input: string, finding?: string): void {
    chosen.value = { input, finding }
    shell.page = 'health'
  }

  /** A folder stands for the runs in it, and an image for its map. */
  async function add(given: string[]): Promise<void> {
    const paths = (await call('files.identify', { paths: given })).map(({ path }) => path)
    const [first] = await call('health.check', { paths, again: true })
    if (first) show(first)
  }

  const pick = async (): Promise<void> =>
    add(await pickFiles({ mode: 'openMany', title: 'Files to check', extensions: [] }))

  return { live, profile, files, inputs, input, finding, show, add, pick }
})

/**
 * Keeps files checked while the calling component shows: again when the profile changes, and when the user comes
 * back from an editor. The studio skips those that have not changed. Gives the ids that they have there.
 */
export function useChecked(paths: () => string[]): () => string[] {
  const store = useProfile()
  const ids = ref<string[]>([])
  let timer: ReturnType<typeof setTimeout> | undefined
  const check = async (): Promise<void> => void (ids.value = await call('health.check', { paths: paths() }))
  watch(() => paths().join('\n'), check, { immediate: true })
  watch(
    () => store.profile,
    () => {
      clearTimeout(timer)
      timer = setTimeout(check, SETTLE_MS)
    },
  )
  addEventListener('focus', check)
  onScopeDispose(() => {
    clearTimeout(timer)
    removeEventListener('focus', check)
  })
  return () => ids.value
}
