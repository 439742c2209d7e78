<script setup lang="ts">
import type { Finding } from '../../../main/calibration/health/types'
import { spanText, TITLES } from './describe'
import SeverityMark from './SeverityMark.vue'

defineProps<{ finding: Finding; about: string }>()
</script>

<template>
  <button class="plain finding">
    <strong class="clip">{{ TITLES[finding.code] }}</strong>
    <SeverityMark :severity="finding.severity" />
    <span class="clip small muted">{{ about }}</span>
    <span class="small muted number">{{ spanText(finding) }}</span>
    <slot />
  </button>
</template>

<style scoped>
.finding {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  align-items: center;
  gap: 2px var(--s2);
  width: 100%;
  padding: var(--s2) var(--s3);
  border-radius: var(--radius);
  outline-offset: -2px;
}
.finding > :nth-child(even) {
  justify-self: end;
}
.finding:hover {
  background: var(--raised);
}
.finding[aria-current] {
  background: var(--accent-soft);
  box-shadow: inset 3px 0 var(--accent);
}
</style>
