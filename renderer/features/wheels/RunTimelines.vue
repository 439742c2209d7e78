<script setup lang="ts">
import { computed } from 'vue'
import type { Exclusion, RunResult } from '../../../main/calibration/wheels/types'
import { fileName, fixed } from '../../../main/text/format'

const { runs, excluded } = defineProps<{ runs: RunResult[]; excluded: Exclusion[] }>()

const MOST_LISTED = 4
/** As a share of the run. */
const NEIGHBOURS = 0.03

/** A span carries the number of its reason. */
const reasons = computed(() => [...new Set(excluded.map(({ reason }) => reason))])
const spansOf = ({ name }: RunResult): Exclusion[] => excluded.filter(({ input }) => input === name)
const times = ({ start, end }: Exclusion): string => `${fixed(start, 1)} to ${fixed(end, 1)} s`
const percent = (seconds: number, { duration }: RunResult): string => `${(100 * seconds) / (duration || 1)}%`

function where(reason: string): string {
  const spans = excluded.filter((span) => span.reason === reason)
  const listed = spans
    .slice(0, MOST_LISTED)
    .map((span) => (runs.length > 1 ? `${fileName(span.input)} ` : '') + times(span))
  return listed.join(', ') + (spans.length > MOST_LISTED ? ` and ${spans.length - MOST_LISTED} more` : '')
}

/** Neighbours with one reason share a number, so that numbers do not run together. */
function numbered(span: Exclusion, run: RunResult): boolean {
  return !spansOf(run).some(
    ({ reason, start }) =>
      reason === span.reason && start < span.start && span.start - start < NEIGHBOURS * run.duration,
  )
}
</script>

<template>
  <section class="card stack scroll timelines" aria-label="Timeline" tabindex="0">
    <div v-for="(run, index) in runs" :key="index" class="row">
      <span class="name clip" :title="run.name">{{ fileName(run.name) }}</span>
      <span class="muted small number">0 s</span>
      <div
        class="track grow"
        role="img"
        :aria-label="`Left out: ${spansOf(run).map(times).join(', ') || 'nothing'}`"
      >
        <div
          v-for="span in spansOf(run)"
          :key="span.start"
          class="span"
          :style="{ left: percent(span.start, run), width: percent(span.end - span.start, run) }"
          :title="`${times(span)}: ${span.reason}`"
        >
          <b v-if="numbered(span, run)" class="small">{{ reasons.indexOf(span.reason) + 1 }}</b>
        </div>
      </div>
      <span class="muted small number length">{{ fixed(run.duration, 0) }} s</span>
    </div>
    <p v-if="reasons.length === 0" class="muted small">The fit used the whole drive: no span was left out.</p>
    <p v-for="(reason, index) in reasons" :key="reason" class="small">
      <span class="span key" /> <b>{{ index + 1 }}. Left out, {{ where(reason) }}.</b> {{ reason }}
    </p>
  </section>
</template>

<style scoped>
.timelines {
  flex: none;
  gap: var(--s2);
  max-height: 160px;
  padding: var(--s3);
}
.name {
  width: 220px;
  font-weight: 500;
}
.length {
  min-width: 40px;
  text-align: left;
}
.track {
  position: relative;
  height: 14px;
  margin-block: 14px;
  border-radius: 2px;
  background: var(--accent);
}
.timelines > .row + .row .track {
  margin-top: 4px;
}
.span {
  min-width: 4px;
  height: 14px;
  border: 1px solid var(--text);
  background: repeating-linear-gradient(135deg, var(--text) 0 1px, var(--surface) 1px 5px);
}
.track .span {
  position: absolute;
}
.span b {
  position: absolute;
  bottom: 100%;
  left: 50%;
  transform: translateX(-50%);
}
.key {
  display: inline-block;
  width: 20px;
  vertical-align: middle;
}
</style>
