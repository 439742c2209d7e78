<script setup lang="ts">
import { Bot, Check, FileText, FileX, Radio } from '@lucide/vue'
import { useShell } from '../../shell/store'
import { tally } from './describe'
import SeverityMark from './SeverityMark.vue'
import { useHealth } from './store'

const ICONS = { live: Radio, profile: Bot, file: FileText }
const health = useHealth()
const shell = useShell()
</script>

<template>
  <nav class="card scroll inputs" aria-label="What is checked">
    <button
      v-for="{ id, kind, name, status, findings } in health.inputs"
      :key="id"
      class="plain input"
      :aria-current="id === health.input?.id || undefined"
      :title="kind === 'file' ? id : undefined"
      @click="health.show(id)"
    >
      <component
        :is="status === 'failed' ? FileX : ICONS[kind]"
        class="muted"
        :size="16"
        aria-hidden="true"
      />
      <strong class="clip">{{ kind === 'live' ? `Live: ${name}` : name }}</strong>
      <span class="state row small muted">
        <template v-if="status === 'checking'"
          >Checking, {{ Math.round(100 * (shell.jobs.health ?? 0)) }}%</template
        >
        <template v-else-if="status === 'waiting'">Waiting</template>
        <template v-else-if="status === 'cancelled'">Cancelled</template>
        <span v-else-if="status === 'failed'" class="failed">Cannot be read</span>
        <span v-else-if="findings.length === 0" class="clear row">
          <Check :size="14" aria-hidden="true" /> Nothing found
        </span>
        <template v-else>
          <SeverityMark v-for="item in tally(findings)" :key="item.severity" v-bind="item" />
        </template>
      </span>
    </button>
  </nav>
</template>

<style scoped>
.inputs {
  padding: var(--s1);
}
.input {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  align-items: center;
  gap: 2px var(--s2);
  width: 100%;
  padding: var(--s2);
  border-radius: var(--radius);
  outline-offset: -2px;
}
.input:hover {
  background: var(--raised);
}
.input[aria-current] {
  background: var(--accent-soft);
  box-shadow: inset 3px 0 var(--accent);
}
.state {
  grid-column: 2;
  flex-wrap: wrap;
  row-gap: 0;
}
.clear {
  gap: var(--s1);
  color: var(--good);
}
.failed {
  color: var(--error);
  font-weight: 600;
}
</style>
