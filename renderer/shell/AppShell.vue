<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { bridge } from '../bridge'
import CompareDialog from '../features/robot/CompareDialog.vue'
import StartPage from '../features/start/StartPage.vue'
import ExportDialog from '../features/export/ExportDialog.vue'
import { call } from '../lib/api'
import { dialogIsOpen, focusContent, keepFocus } from '../lib/focus'
import { browserShortcut, runCommand } from './commands'
import DropTarget from './DropTarget.vue'
import { driveByKeyboard } from './keyboard-driving'
import PageRail from './PageRail.vue'
import { PAGES } from './pages'
import { useProfile } from './profile-store'
import PromptHost from './PromptHost.vue'
import { useSession } from './session-store'
import ShortcutsDialog from './ShortcutsDialog.vue'
import StatusBar from './StatusBar.vue'
import { useShell } from './store'
import TitleBar from './TitleBar.vue'

const shell = useShell()
const store = useProfile()
const view = computed(() => PAGES.find(({ id }) => id === shell.page)?.view ?? StartPage)

const reachable = ref(true)
bridge.onConnection?.(async (connected) => {
  const wasLost = !reachable.value
  reachable.value = connected
  if (!connected) useSession().view = null
  if (connected && wasLost) store.state = (await call('studio.hello')).document
})
bridge.desktop?.onCommand(runCommand)
driveByKeyboard()
keepFocus()
watch(view, () => focusContent(), { flush: 'post' })

const showingShortcuts = ref(false)

addEventListener('keydown', (event) => {
  const page = event.altKey && !event.ctrlKey && PAGES.find((_, index) => event.code === `Digit${index + 1}`)
  const name = bridge.desktop ? undefined : browserShortcut(event)
  const help = event.key === 'F1' && !dialogIsOpen()
  if (page || name || help) event.preventDefault()
  if (help) showingShortcuts.value = true
  if (page) shell.page = page.id
  if (name) void runCommand({ name })
})
addEventListener('beforeunload', (event) => {
  if (!bridge.desktop && store.state.dirty) event.preventDefault()
})
</script>

<template>
  <div class="shell">
    <PageRail class="rail" @shortcuts="showingShortcuts = true" />
    <TitleBar />
    <main class="grow"><component :is="view" /></main>
    <StatusBar :reachable />
  </div>
  <CompareDialog v-if="store.comparison" :comparison="store.comparison" @close="store.comparison = null" />
  <ExportDialog v-if="shell.exporting" :initial="shell.exporting" @close="shell.exporting = null" />
  <ShortcutsDialog v-if="showingShortcuts" @close="showingShortcuts = false" />
  <PromptHost />
  <DropTarget />
</template>

<style scoped>
.shell {
  display: grid;
  grid-template: 46px minmax(0, 1fr) 28px / 72px minmax(0, 1fr);
  height: 100%;
  overflow: hidden;
}
.rail {
  grid-row: 1 / -1;
}
main {
  position: relative;
}
</style>
