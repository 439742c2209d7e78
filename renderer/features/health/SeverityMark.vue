<script setup lang="ts">
import type { Severity } from '../../../main/calibration/health/types'
import { SEVERITIES } from './describe'

defineProps<{ severity: Severity; count?: number }>()
</script>

<!-- A severity as icon, word and colour. -->
<template>
  <span class="mark small number" :class="severity">
    <component :is="SEVERITIES[severity].icon" :size="14" aria-hidden="true" />
    <template v-if="count === undefined">{{ SEVERITIES[severity].word }}</template>
    <template v-else
      >{{ count }} {{ SEVERITIES[severity].word.toLowerCase() + (count === 1 ? '' : 's') }}</template
    >
  </span>
</template>

<style scoped>
.mark {
  display: inline-flex;
  flex: none;
  align-items: center;
  gap: var(--s1);
  color: var(--accent-text);
  font-weight: 600;
}
.warning {
  color: var(--warning);
}
.error {
  color: var(--error);
}
</style>
