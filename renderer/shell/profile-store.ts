import { defineStore } from 'pinia'
import { computed, shallowRef, type WritableComputedRef } from 'vue'
import type { Profile } from '../../main/profile/schema'
import type { DocumentState } from '../../main/studio/events'
import type { InputOf, OutputOf } from '../../main/studio/studio'
import { call, onEvent } from '../lib/api'
import { fileName } from '../../main/text/format'
import { ask, pickFile } from './prompts'
import { useShell } from './store'

export const YAML_EXTENSIONS = ['yaml', 'yml']

type Edit = { path: (string | number)[]; value?: unknown }

/** The page's copy of the open profile. The main process owns it; every change goes there first. */
export const useProfile = defineStore('profile', () => {
  const shell = useShell()
  // The application is mounted only once the first state has come.
  const state = shallowRef(null as unknown as DocumentState)
  const profile = computed(() => state.value.profile)
  const comparison = shallowRef<(OutputOf<'profile.compare'> & { path: string }) | null>(null)
  onEvent('document', (event) => (state.value = event.state))

  /** `label` completes "Undo …". */
  async function edit(label: string, ...edits: Edit[]): Promise<void> {
    await call('profile.edit', { label, edits: edits as InputOf<'profile.edit'>['edits'] })
  }

  function suggestedName(): string {
    const slug = state.value.name
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .replace(/^-|-$/g, '')
    return state.value.path ? fileName(state.value.path) : `${slug || 'robot'}.yaml`
  }

  function pickTarget(title: string, suggestedName: string): Promise<string | undefined> {
    return pickFile({ mode: 'save', title, extensions: YAML_EXTENSIONS, suggestedName })
  }

  async function saveAs(): Promise<boolean> {
    const path = await pickTarget('Save the profile', suggestedName())
    if (path) await call('profile.save', { path })
    return Boolean(path)
  }

  async function save(): Promise<boolean> {
    if (!state.value.path) return saveAs()
    await call('profile.save', {})
    return true
  }

  /** Whether the open profile may be put away; asks where that would lose changes. */
  async function mayLeave(): Promise<boolean> {
    if (!state.value.dirty) return true
    const choice = await ask({
      title: 'Save your changes?',
      text: `${state.value.name} has changes that are not saved.`,
      choices: ['Don’t save', 'Save'],
    })
    return choice === 'Save' ? save() : choice !== null
  }

  async function create(): Promise<boolean> {
    if (!(await mayLeave())) return false
    await call('profile.new', {})
    return true
  }

  async function open(path: string): Promise<void> {
    if (!(await mayLeave())) return
    await call('profile.open', { path })
    shell.showRobot('profile')
  }

  async function duplicate(): Promise<void> {
    const path = await pickTarget(
      'Duplicate the profile',
      suggestedName().replace(/(\.ya?ml)?$/i, '-copy.yaml'),
    )
    if (!path) return
    await call('profile.duplicate', { path })
    shell.showRobot('profile')
  }

  async function compare(): Promise<void> {
    const path = await pickFile({
      mode: 'open',
      title: 'Compare with a profile',
      extensions: YAML_EXTENSIONS,
    })
    if (path) comparison.value = { ...(await call('profile.compare', { path })), path }
  }

  return { state, profile, comparison, edit, save, saveAs, mayLeave, create, open, duplicate, compare }
})

/** One value of a section of the profile, for v-model. `noun` names it in the undo history. */
export function useSetting<Section extends keyof Profile, Key extends keyof Profile[Section] & string>(
  section: Section,
  key: Key,
  noun: string,
): WritableComputedRef<Profile[Section][Key], Profile[Section][Key] | null> {
  const store = useProfile()
  return computed({
    get: () => store.profile[section][key],
    set: (value) => void store.edit(`change ${noun}`, { path: [section, key], value }),
  })
}
