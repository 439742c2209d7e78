<script setup lang="ts">
import { FileDown } from '@lucide/vue'
import { ref } from 'vue'
import { bridge } from '../bridge'
import EmptyState from '../components/EmptyState.vue'
import { useHealth } from '../features/health/store'
import { openPaths } from './open-files'
import { useShell } from './store'

const shell = useShell()
const over = ref(false)

addEventListener('dragover', (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return
  event.preventDefault()
  over.value = true
})
addEventListener('dragleave', (event) => (over.value &&= event.relatedTarget !== null))
addEventListener('drop', async (event) => {
  over.value = false
  const files = [...(event.dataTransfer?.files ?? [])]
  if (files.length === 0) return
  event.preventDefault()
  const take = shell.page === 'health' ? useHealth().add : openPaths
  const drop = `${new Date().toISOString().slice(0, 10)}-${crypto.getRandomValues(new Uint32Array(2)).join('')}`
  // Runs from several folders may share a name, and then cannot share a folder.
  const together = new Set(files.map(({ name }) => name.toLowerCase())).size === files.length
  await take(await Promise.all(files.map((file) => bridge.pathOf(file, together ? drop : undefined))))
})
</script>

<template>
  <div v-if="over" class="drop">
    <EmptyState :icon="FileDown" :title="shell.page === 'health' ? 'Drop to check' : 'Drop to open'" />
  </div>
</template>

<style scoped>
.drop {
  position: fixed;
  inset: var(--s3);
  z-index: 30;
  border: 2px dashed var(--accent);
  border-radius: var(--radius-l);
  background: var(--accent-soft);
  opacity: 0.94;
  pointer-events: none;
}
</style>
