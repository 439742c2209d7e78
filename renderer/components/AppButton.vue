<script setup lang="ts">
import type { Component } from 'vue'

defineProps<{
  kind?: 'primary' | 'quiet'
  icon?: Component
  /** Names a button that shows an icon alone. */
  label?: string
}>()
</script>

<template>
  <button
    type="button"
    class="button"
    :class="[kind, { square: !$slots.default }]"
    :aria-label="label"
    :title="label"
  >
    <component :is="icon" v-if="icon" :size="16" aria-hidden="true" />
    <slot />
  </button>
</template>

<style scoped>
.button {
  display: inline-flex;
  flex: none;
  align-items: center;
  justify-content: center;
  gap: 6px;
  height: var(--control);
  padding: 0 var(--s3);
  border: 1px solid var(--line-strong);
  border-radius: var(--radius);
  background: var(--surface);
  font-weight: 500;
  white-space: nowrap;
  cursor: pointer;
}
.square {
  width: var(--control);
  padding: 0;
}
.quiet {
  border-color: transparent;
  background: none;
}
.button:hover:enabled {
  background: var(--raised);
}
.button[aria-pressed='true'],
.button[aria-pressed='true']:hover:enabled {
  background: var(--accent-soft);
  color: var(--accent-text);
  box-shadow: inset 0 0 0 1px var(--accent);
}
.primary {
  border-color: transparent;
  background: var(--accent);
  color: var(--on-accent);
}
.primary:hover:enabled {
  background: var(--accent-text);
}
.button:disabled {
  opacity: 0.45;
  cursor: default;
}
</style>
