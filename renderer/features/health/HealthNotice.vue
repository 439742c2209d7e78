<script setup lang="ts">
import { Check } from '@lucide/vue'
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui'
import { computed } from 'vue'
import type { Concern } from '../../../main/calibration/health/types'
import AppButton from '../../components/AppButton.vue'
import { bySeverity, TITLES } from './describe'
import FindingRow from './FindingRow.vue'
import SeverityMark from './SeverityMark.vue'
import { useChecked, useHealth } from './store'

const props = defineProps<{
  concern: Concern
  /** The files that the page works from. */
  paths: (string | null | undefined)[]
  /** Whether it works from the connected source. */
  live?: boolean
}>()
const health = useHealth()
const ids = useChecked(() => props.paths.filter((path) => typeof path === 'string'))

const files = computed(() => health.files.filter(({ id }) => ids().includes(id)))
const data = computed(() => [...files.value, ...(props.live && health.live ? [health.live] : [])])
const found = computed(() =>
  [...data.value, ...(health.profile ? [health.profile] : [])]
    .flatMap((input) => input.findings.map((finding) => ({ input, finding })))
    .filter(({ finding }) => finding.concerns.includes(props.concern))
    // An imported filter lives on in the profile, where the user may have corrected it since.
    .filter(({ input, finding }) => finding.code !== 'config-double-absolute' || input.kind === 'profile')
    .sort((a, b) => bySeverity(a.finding, b.finding)),
)
const busy = computed(() => files.value.some(({ status }) => status === 'checking' || status === 'waiting'))
const missed = computed(() => files.value.find(({ status }) => status !== 'done'))
</script>

<!-- For a page's header: the findings that can spoil its result. -->
<template>
  <div class="notice">
    <PopoverRoot v-if="found.length">
      <PopoverTrigger class="plain row chip" :class="found[0].finding.severity">
        <span class="visually-hidden">Health:</span>
        <SeverityMark :severity="found[0].finding.severity" />
        <span class="clip">{{ TITLES[found[0].finding.code] }}</span>
        <span v-if="found.length > 1" class="muted number">and {{ found.length - 1 }} more</span>
      </PopoverTrigger>
      <PopoverPortal>
        <PopoverContent class="health-findings card scroll" align="end" :side-offset="6">
          <FindingRow
            v-for="{ input, finding } in found"
            :key="input.id + finding.key"
            :finding
            :about="`${finding.subject} · ${input.name}`"
            @click="health.show(input.id, finding.key)"
          >
            <span class="message">{{ finding.message }}</span>
          </FindingRow>
          <p class="hint muted small">Choose one to see its evidence and its fix on the Health page.</p>
        </PopoverContent>
      </PopoverPortal>
    </PopoverRoot>
    <span v-else-if="busy" class="muted small" role="status">Checking the data…</span>
    <AppButton v-else-if="missed" kind="quiet" class="muted small" @click="health.show(missed.id)">
      Health: not checked
    </AppButton>
    <AppButton
      v-else-if="data.length"
      kind="quiet"
      class="muted small"
      :icon="Check"
      @click="health.show(data[0].id)"
    >
      No health findings for this page
    </AppButton>
  </div>
</template>

<style scoped>
.notice {
  display: flex;
  min-width: 0;
  margin-left: auto;
}
.chip {
  min-width: 0;
  height: var(--control);
  padding: 0 var(--s3);
  border: 1px solid var(--line-strong);
  border-radius: var(--radius);
  background: var(--accent-soft);
  font-weight: 500;
}
.warning {
  background: var(--warning-soft);
}
.error {
  background: var(--error-soft);
}
.message {
  grid-column: 1 / -1;
  overflow-wrap: anywhere;
}
.hint {
  padding: var(--s2) var(--s3);
}
/* The portal puts it outside this component's scope. */
:global(.health-findings.card) {
  z-index: 20;
  width: 480px;
  max-height: 70vh;
  padding: var(--s1);
  box-shadow: var(--shadow);
}
</style>
