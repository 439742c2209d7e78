<script setup lang="ts">
import { CircleCheck, Info, OctagonAlert, TriangleAlert } from '@lucide/vue'

const ICONS = { info: Info, good: CircleCheck, warning: TriangleAlert, error: OctagonAlert }
defineProps<{ level: keyof typeof ICONS }>()
</script>

<template>
  <div class="notice" :class="level" :role="level === 'error' ? 'alert' : 'status'">
    <component :is="ICONS[level]" class="icon" :size="18" aria-hidden="true" />
    <div class="text grow"><slot /></div>
    <slot name="action" />
  </div>
</template>

<style scoped>
.notice {
  display: flex;
  flex: none;
  align-items: center;
  gap: var(--s3);
  padding: 10px var(--s3);
  border-radius: var(--radius);
  background: var(--accent-soft);
  --tone: var(--accent-text);
}
.good {
  background: var(--good-soft);
  --tone: var(--good);
}
.warning {
  background: var(--warning-soft);
  --tone: var(--warning);
}
.error {
  background: var(--error-soft);
  --tone: var(--error);
}
.icon {
  color: var(--tone);
}
.text {
  overflow-wrap: anywhere;
  white-space: pre-line;
}
</style>
