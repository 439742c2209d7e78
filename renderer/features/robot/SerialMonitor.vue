<script setup lang="ts">
import { Pause, Play } from '@lucide/vue'
import { computed, shallowRef } from 'vue'
import type { SerialMonitor, SerialTraffic } from '../../../main/io/serial/types'
import AppButton from '../../components/AppButton.vue'
import NoticeBox from '../../components/NoticeBox.vue'

const props = defineProps<{ monitor: SerialMonitor }>()

const frozen = shallowRef<SerialTraffic[] | null>(null)
const traffic = computed(() => frozen.value ?? props.monitor.traffic)
const figures = computed(() => ({
  'Raw left': props.monitor.counts?.left ?? '–',
  'Raw right': props.monitor.counts?.right ?? '–',
  'Good frames': props.monitor.goodFrames,
  'Bad frames': props.monitor.badFrames,
}))
</script>

<template>
  <section class="stack monitor" aria-label="Serial traffic">
    <div class="row">
      <h3>Serial traffic</h3>
      <span class="grow clip muted small">{{ monitor.baud }} baud</span>
      <AppButton
        kind="quiet"
        :icon="frozen ? Play : Pause"
        :label="frozen ? 'Follow the traffic' : 'Hold the traffic still'"
        @click="frozen = frozen ? null : monitor.traffic"
      />
    </div>
    <NoticeBox v-if="monitor.hint" level="warning">{{ monitor.hint }}</NoticeBox>
    <dl class="figures">
      <div v-for="(value, name) in figures" :key="name">
        <dt class="muted small">{{ name }}</dt>
        <dd class="number">{{ value }}</dd>
      </div>
    </dl>
    <div class="listing traffic" tabindex="0" role="group" aria-label="Raw traffic, newest last">
      <ol v-if="traffic.length">
        <li v-for="(piece, index) in traffic" :key="index" :class="{ muted: piece.direction === 'sent' }">
          <code class="muted">{{ piece.direction === 'sent' ? 'out' : 'in' }}</code>
          <code>{{ piece.text }}</code>
        </li>
      </ol>
      <p v-else class="muted small">Nothing has arrived yet.</p>
    </div>
  </section>
</template>

<style scoped>
.monitor {
  min-height: 0;
}
.figures {
  display: grid;
  grid-template-columns: repeat(4, minmax(max-content, 1fr));
  gap: var(--s2);
}
dd {
  font-weight: 600;
}
/* Reversed, so that it stays scrolled to the newest line. */
.traffic {
  display: flex;
  flex: 1 1 140px;
  flex-direction: column-reverse;
  min-height: 80px;
  contain: size;
}
li {
  display: grid;
  grid-template-columns: 32px minmax(0, 1fr);
  overflow-wrap: anywhere;
}
</style>
