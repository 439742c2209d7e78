<script setup lang="ts">
import { Check, CircleDot, Unplug } from '@lucide/vue'
import LiveFindings from '../features/health/LiveFindings.vue'
import { useProfile } from './profile-store'
import SourceStatus from './SourceStatus.vue'

defineProps<{ reachable: boolean }>()
const store = useProfile()
</script>

<template>
  <footer class="status row small muted">
    <span v-if="!reachable" class="lost row" role="alert">
      <Unplug :size="14" aria-hidden="true" /> The studio’s server cannot be reached. Trying again…
    </span>
    <SourceStatus v-else />
    <span class="grow" />
    <LiveFindings v-if="reachable" />
    <span v-if="store.state.dirty" class="unsaved row"
      ><CircleDot :size="14" aria-hidden="true" /> Unsaved changes</span
    >
    <span v-else-if="store.state.path" class="row"><Check :size="14" aria-hidden="true" /> Saved</span>
    <span v-else>The profile has no file yet</span>
  </footer>
</template>

<style scoped>
.status {
  gap: var(--s4);
  white-space: nowrap;
  padding: 0 var(--s5);
  border-top: 1px solid var(--line);
  background: var(--surface);
}
.status .row {
  gap: 6px;
}
.unsaved {
  color: var(--warning);
}
.lost {
  color: var(--error);
  font-weight: 600;
}
</style>
