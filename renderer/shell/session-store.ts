import { defineStore } from 'pinia'
import { computed, ref, shallowRef } from 'vue'
import type { SessionView } from '../../main/studio/session/view'
import type { InputOf } from '../../main/studio/studio'
import { call, onEvent } from '../lib/api'
import { count, fileName } from '../../main/text/format'
import { useProfile } from './profile-store'
import { ask, pickFile } from './prompts'
import { useShell } from './store'

const SIMULATED_NAME = 'Simulated robot'

/** How a real robot is reached. */
export type Way = 'serial' | 'ros' | 'bridge'

/** The live session. `view` changes many times a second; read the narrower values where they serve. */
export const useSession = defineStore('session', () => {
  const shell = useShell()
  const store = useProfile()
  const view = shallowRef<SessionView | null>(null)
  const connecting = ref(false)
  onEvent('session', (event) => (view.value = event.view))

  const chosenWay = ref<Way | null>(null)
  /** The Connection tab's choice. Until one is made, it is what the profile has settings for. */
  const way = computed({
    get: (): Way => {
      const { serial, ros } = store.profile
      if (chosenWay.value) return chosenWay.value
      return serial.port ? 'serial' : ros.bridge_url ? 'bridge' : ros.setup_file ? 'ros' : 'serial'
    },
    set: (value) => (chosenWay.value = value),
  })
  const serialToo = ref(false)

  const kind = computed(() => view.value?.kind ?? null)
  /** Whether there is a robot whose wheels the user can turn. */
  const drivable = computed(() => kind.value !== 'replay' && Boolean(view.value?.roles.wheels))

  async function mayEndRecording(): Promise<boolean> {
    const recording = view.value?.recording
    if (!recording) return true
    const text = `${fileName(recording.path)} will be closed and kept.`
    return (await ask({ title: 'End the recording?', text, choices: ['End it'] })) !== null
  }

  async function connect(request: InputOf<'session.connect'>): Promise<boolean> {
    if (!(await mayEndRecording())) return false
    connecting.value = true
    try {
      await call('session.connect', request)
      return true
    } finally {
      connecting.value = false
    }
  }

  async function disconnect(): Promise<void> {
    if (await mayEndRecording()) await call('session.disconnect')
  }

  /** The simulated robot gets a profile of its own, so that its results never land in a real robot's. */
  async function startSimulator(): Promise<boolean> {
    if (store.state.name !== SIMULATED_NAME) {
      if (!(await store.mayLeave())) return false
      await call('profile.new', { name: SIMULATED_NAME })
    }
    return connect({ kind: 'simulator' })
  }

  /** Gives the file once a recording has ended. */
  async function toggleRecording(): Promise<string | undefined> {
    if (view.value?.recording) {
      const kept = await call('session.stopRecording')
      if (kept) shell.notify('good', `Recorded ${count(Math.round(kept.seconds), 'second')} to ${kept.path}.`)
      return kept?.path
    }
    const time = new Date().toLocaleString('sv').replace(/[ :]/g, '-')
    const path = await pickFile({
      mode: 'save',
      title: 'Record to',
      extensions: ['mcap'],
      suggestedName: `drive-${time}.mcap`,
    })
    if (path) await call('session.record', { path })
  }

  return {
    view,
    kind,
    way,
    serialToo,
    drivable,
    connecting,
    connect,
    disconnect,
    startSimulator,
    toggleRecording,
  }
})
