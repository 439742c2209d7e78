<script setup lang="ts">
import { Circle, Radio, Unplug, Upload } from '@lucide/vue'
import { computed } from 'vue'
import { clock, count, fileName, fixed } from '../../main/text/format'
import { useSession } from './session-store'

const session = useSession()

const rates = computed(() => {
  const used = [...new Set(Object.values(session.view?.roles ?? {}))]
  return used.flatMap((topic) => session.view?.topics.find(({ name }) => name === topic) ?? []).slice(0, 4)
})
const state = computed(() => {
  const { link, replay } = session.view ?? {}
  return link?.state === 'live' && replay ? (replay.playing ? 'playing' : 'paused') : link?.state
})
const published = computed(() => session.view?.ros?.outputs.filter(({ on }) => on) ?? [])
const conflicts = computed(() => published.value.filter(({ conflict }) => conflict).length)
const troubled = computed(() => state.value === 'silent' || state.value === 'reconnecting')
</script>

<template>
  <span v-if="!session.view" class="item row"><Unplug :size="14" aria-hidden="true" /> Not connected</span>
  <template v-else>
    <span class="item row source" :class="{ troubled }">
      <component :is="troubled ? Unplug : Radio" :size="14" aria-hidden="true" />
      <span class="clip">{{ session.view.label }}, {{ state }}</span>
    </span>
    <span
      v-if="published.length"
      class="item row publishing"
      :class="{ troubled: conflicts }"
      :title="published.map(({ target }) => target).join(', ')"
    >
      <Upload :size="14" aria-hidden="true" />
      Publishing {{ count(published.length, 'output')
      }}{{ conflicts ? `, ${count(conflicts, 'conflict')}` : '' }}
    </span>
    <span v-if="session.view.recording" class="item row recording number">
      <Circle :size="10" fill="currentColor" aria-hidden="true" />
      Recording {{ fileName(session.view.recording.path) }} {{ clock(session.view.recording.seconds) }}
    </span>
    <span v-for="{ name, rate } in rates" :key="name" class="number clip"
      >{{ name }} {{ fixed(rate, rate > 0 && rate < 9.5 ? 1 : 0) }} Hz</span
    >
  </template>
</template>

<style scoped>
.item {
  gap: 6px;
}
.source {
  flex: none;
  max-width: 360px;
  color: var(--good);
  font-weight: 550;
}
.publishing {
  flex: none;
  color: var(--warning);
  font-weight: 600;
}
.troubled,
.recording {
  color: var(--error);
  font-weight: 600;
}
</style>
