import { defineStore } from 'pinia'
import { computed, reactive, ref, shallowRef, watch } from 'vue'
import type { MapDifferences, MapSlot, MapsState, SceneView } from '../../../main/studio/map/types'
import { bridge } from '../../bridge'
import { call, onEvent } from '../../lib/api'
import { count, fileName } from '../../../main/text/format'
import { YAML_EXTENSIONS } from '../../shell/profile-store'
import { ask, pickFile } from '../../shell/prompts'
import { useSession } from '../../shell/session-store'
import { useShell } from '../../shell/store'
import type { LayerId } from './legend'
import { mirrorMaps } from './mirror'

export type MapTab = 'live' | 'document' | 'rebuild'

export const useMaps = defineStore('maps', () => {
  const shell = useShell()
  const tab = ref<MapTab>('live')
  const state = shallowRef<MapsState>({
    slots: {},
    graphs: {},
    slam: null,
    path: null,
    dirty: false,
    undo: null,
    redo: null,
  })
  const scene = shallowRef<SceneView | null>(null)
  const hidden = reactive(new Set<LayerId>())
  const comparison = shallowRef<{ against: MapSlot; counts: MapDifferences } | null>(null)
  const { maps, catchUp } = mirrorMaps(() => state.value)
  const showing = computed(() => shell.page === 'map')

  onEvent('maps', (event) => (state.value = event.state))
  onEvent('scene', (event) => (scene.value = event.scene))
  watch([state, showing], () => showing.value && catchUp())

  async function attend(): Promise<void> {
    await call('map.watch', { on: showing.value })
    state.value = await call('map.state')
    // As after a crash, when unsaved repairs have been recovered.
    if (tab.value === 'live' && state.value.dirty && !useSession().kind) tab.value = 'document'
  }
  watch(showing, attend, { immediate: true })
  addEventListener('beforeunload', (event) => {
    if (!bridge.desktop && state.value.dirty) event.preventDefault()
  })

  function show(which: MapTab): void {
    tab.value = which
    shell.page = 'map'
  }

  async function mayOverwrite(path: string): Promise<boolean> {
    const pixels = await call('map.unknownAtRisk', { path })
    if (pixels === 0) return true
    const text = `${fileName(path)} has ${count(pixels, 'grey pixel')} that its free_thresh reads as free. Saving over it makes them white for good. To keep them, save under another name, or set free_thresh to 0.196 and open the map again.`
    return (await ask({ title: 'Make unknown space free?', text, choices: ['Save over it'] })) !== null
  }

  async function save(slot: MapSlot): Promise<boolean> {
    const known = slot === 'document' && state.value.path
    const path = await pickFile({
      mode: 'save',
      title: 'Save the map',
      extensions: YAML_EXTENSIONS,
      suggestedName: known ? fileName(known) : 'map.yaml',
    })
    if (!path || (slot === 'document' && !(await mayOverwrite(path)))) return false
    await call('map.save', { slot, path })
    shell.notify('good', `Saved ${fileName(path)}, with its image beside it.`)
    return true
  }

  /** Runs `action`, which puts the open map away, unless the user would rather keep its repairs. */
  async function replaceDocument(action: () => Promise<unknown>): Promise<void> {
    if (state.value.dirty) {
      const text = `${state.value.slots.document?.name ?? 'The map'} has changes that are not saved.`
      const choice = await ask({ title: 'Save the map?', text, choices: ['Don’t save', 'Save'] })
      if (choice === null || (choice === 'Save' && !(await save('document')))) return
    }
    await action()
    show('document')
  }

  const pickMap = (title: string): Promise<string | undefined> =>
    pickFile({ mode: 'open', title, extensions: YAML_EXTENSIONS })

  async function open(given?: string): Promise<void> {
    const path = given ?? (await pickMap('Open a map'))
    if (path) await replaceDocument(() => call('map.open', { path }))
  }

  const built = shallowRef<{ name: string; path: string } | null>(null)
  const rebuiltFrom = ref<string | null>(null)

  function build(path: string): Promise<void> {
    return replaceDocument(async () => {
      const result = await call('map.build', { path })
      if (result) built.value = { name: result.name, path }
    })
  }

  async function rebuild(path: string): Promise<void> {
    if (await call('map.rebuild', { path })) rebuiltFrom.value = path
  }

  /** The file behind the view that is showing: a saved map, or the recording that was mapped. */
  const origin = computed(() => {
    const { path, slots } = state.value
    if (tab.value === 'rebuild') return slots.after ? rebuiltFrom.value : null
    if (tab.value === 'live' || !slots.document) return null
    return path ?? (built.value?.name === slots.document.name ? built.value.path : null)
  })

  async function overlay(against: 'live' | 'document'): Promise<void> {
    const path = await pickMap('Compare with a map')
    if (path) comparison.value = { against, counts: await call('map.overlay', { path, against }) }
  }

  async function closeOverlay(): Promise<void> {
    comparison.value = null
    await call('map.close', { slot: 'overlay' })
  }
  // An overlay is lined up with the cells of one map, and means nothing over the next.
  watch(
    () => comparison.value && state.value.slots[comparison.value.against]?.epoch,
    (epoch, before) => epoch !== null && before !== null && closeOverlay(),
  )

  async function clear(): Promise<void> {
    const text = 'What has been mapped so far is discarded. Save it first if you need it.'
    if (await ask({ title: 'Start the map again?', text, choices: ['Start again'] })) await call('map.clear')
  }

  async function exportPicture(picture: HTMLCanvasElement | null | undefined): Promise<void> {
    const blob = picture && (await new Promise<Blob | null>((done) => picture.toBlob(done)))
    if (!blob) return shell.notify('warning', 'There is no picture to export while the view cannot draw.')
    const path = await pickFile({
      mode: 'save',
      title: 'Export the view',
      extensions: ['png'],
      suggestedName: 'map-view.png',
    })
    if (!path) return
    await call('map.writePng', { path, bytes: new Uint8Array(await blob.arrayBuffer()) })
    shell.notify('good', `Exported ${fileName(path)}.`)
  }

  return {
    tab,
    state,
    scene,
    hidden,
    comparison,
    maps,
    show,
    save,
    open,
    build,
    rebuild,
    origin,
    overlay,
    closeOverlay,
    clear,
    exportPicture,
    keep: () => replaceDocument(() => call('map.keep')),
    keepEarlier: () => replaceDocument(() => call('map.keepEarlier')),
    close: () => replaceDocument(() => call('map.close', { slot: 'document' })),
  }
})
