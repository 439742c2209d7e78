<script setup lang="ts">
import { computed } from 'vue'
import { roundStep } from '../../../main/text/format'
import { type KeyedFinding, SEVERITIES, spanText, TITLES } from './describe'

const props = defineProps<{ findings: KeyedFinding[]; duration: number; selected?: string }>()
defineEmits<{ select: [key: string] }>()

const lanes = computed(() => {
  const timed = props.findings.filter(({ start }) => start !== undefined)
  return [...new Set(timed.map(({ code }) => code))].map((code) => timed.filter((span) => span.code === code))
})
const ticks = computed(() => {
  const step = roundStep(props.duration / 5)
  const count = Math.floor((0.97 * props.duration) / step) + 1
  return Array.from({ length: count }, (_, index) => Number((index * step).toPrecision(6)))
})
const share = (seconds: number): number => Math.max(0, Math.min(100, (100 * seconds) / props.duration))

function place({ key, start = 0, end = start }: KeyedFinding): Record<string, string> {
  const width = share(end) - share(start)
  // A short span lies above a long one in its lane.
  return {
    left: `${share(start)}%`,
    width: `${width}%`,
    zIndex: String(key === props.selected ? 101 : 100 - Math.round(width)),
  }
}
</script>

<!-- The list holds the same findings, so the keyboard passes the spans by. -->
<template>
  <section v-if="lanes.length" class="card timeline small" aria-label="Timeline">
    <div class="lanes scroll" tabindex="0" role="group" aria-label="Spans">
      <div v-for="spans in lanes" :key="spans[0].code" class="lane">
        <span class="row" :class="spans[0].severity">
          <component :is="SEVERITIES[spans[0].severity].icon" class="icon" :size="14" aria-hidden="true" />
          <span class="clip">{{ TITLES[spans[0].code] }}</span>
        </span>
        <div class="track">
          <button
            v-for="span in spans"
            :key="span.key"
            class="span plain"
            :class="[span.severity, { selected: span.key === selected }]"
            :style="place(span)"
            :title="`${span.subject}, ${spanText(span)}`"
            tabindex="-1"
            @click="$emit('select', span.key)"
          />
        </div>
      </div>
    </div>
    <div class="lane axis muted" aria-hidden="true">
      <div class="ticks">
        <span v-for="tick in ticks" :key="tick" class="number" :style="{ left: `${share(tick)}%` }"
          >{{ tick }} s</span
        >
      </div>
    </div>
  </section>
</template>

<style scoped>
.timeline {
  flex: none;
  padding: var(--s3) var(--s1) var(--s2) var(--s4);
}
.lanes {
  max-height: 110px;
  overflow: hidden scroll;
}
.lane {
  display: grid;
  grid-template-columns: 170px minmax(0, 1fr);
  align-items: center;
  height: 22px;
  padding-right: var(--s2);
}
.axis {
  margin-right: 10px;
}
.track {
  position: relative;
  isolation: isolate;
  height: 12px;
  border-radius: 3px;
  background: var(--raised);
}
.info {
  --tone: var(--accent);
}
.warning {
  --tone: var(--plot-before);
}
.error {
  --tone: var(--error);
}
.icon {
  color: var(--tone);
}
.span {
  position: absolute;
  min-width: 5px;
  height: 100%;
  border: 1px solid var(--tone);
  border-radius: 3px;
  background: color-mix(in srgb, var(--tone) 35%, var(--surface));
}
.selected {
  background: var(--tone);
  outline: 1px solid var(--text);
  outline-offset: 1px;
}
.ticks {
  position: relative;
  grid-column: 2;
  height: 16px;
}
.ticks span {
  position: absolute;
  padding-left: var(--s1);
  border-left: 1px solid var(--line-strong);
}
</style>
