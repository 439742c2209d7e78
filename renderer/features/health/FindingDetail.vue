<script setup lang="ts">
import { Wrench } from '@lucide/vue'
import { computed } from 'vue'
import type { Finding } from '../../../main/calibration/health/types'
import AppButton from '../../components/AppButton.vue'
import TimePlot, { type TimeSeries } from '../../components/TimePlot.vue'
import { PAGES } from '../../shell/pages'
import { useShell } from '../../shell/store'
import { spanText, TITLES } from './describe'
import SeverityMark from './SeverityMark.vue'

const { finding } = defineProps<{ finding: Finding }>()
const shell = useShell()

const series = computed(() =>
  (finding.plot?.series ?? []).map((line, index): TimeSeries & { label: string } => ({
    ...line,
    // Sightings come in bursts, and a line across a pause would show a slow turn that nobody saw.
    look: finding.code === 'tag-flip' ? 'dots' : index === 0 ? 'line' : 'dashed',
  })),
)
/** Shading all of the plot would mark nothing. */
const spans = computed(() => {
  const { start, end = start, plot } = finding
  if (start === undefined || end === undefined || !plot) return []
  const [first, last] = [plot.t[0], plot.t[plot.t.length - 1]]
  const span = { start: Math.max(start, first), end: Math.min(end, last) }
  return span.end < span.start || span.end - span.start > 0.95 * (last - first) ? [] : [span]
})
const affected = computed(() => PAGES.filter(({ id }) => finding.concerns.some((concern) => concern === id)))
</script>

<template>
  <section class="card stack scroll detail" aria-label="Finding" tabindex="0">
    <div>
      <div class="row">
        <h2>{{ TITLES[finding.code] }}</h2>
        <SeverityMark :severity="finding.severity" class="grow" />
        <code class="muted">{{ finding.code }}</code>
      </div>
      <p class="muted small">{{ [finding.subject, spanText(finding)].filter(Boolean).join(' · ') }}</p>
    </div>
    <p>{{ finding.message }}</p>
    <div class="fix">
      <Wrench :size="16" aria-hidden="true" />
      <p><strong>Fix.</strong> {{ finding.fix }}</p>
    </div>
    <figure v-if="finding.plot?.t.length" class="stack">
      <figcaption class="row small muted">
        <span v-for="{ label, look } in series" :key="label" class="key" :class="look">{{ label }}</span>
        <span v-if="finding.plot.unit"
          >in {{ finding.plot.unit === '°' ? 'degrees' : finding.plot.unit }}</span
        >
      </figcaption>
      <TimePlot
        class="grow"
        :label="`Evidence: ${series.map(({ label }) => label).join(' and ')}`"
        :t="finding.plot.t"
        :series
        :spans
      />
    </figure>
    <ol v-if="finding.excerpt" class="excerpt" aria-label="Lines of the file" tabindex="0">
      <li
        v-for="(text, index) in finding.excerpt.lines"
        :key="index"
        :aria-current="finding.excerpt.first + index === finding.excerpt.line || undefined"
      >
        <code class="muted gutter">{{ finding.excerpt.first + index }}</code>
        <pre>{{ text }}</pre>
      </li>
    </ol>
    <div v-if="affected.length" class="row">
      <span class="muted small">Can spoil the result of</span>
      <AppButton
        v-for="{ id, label, icon } in affected"
        :key="id"
        kind="quiet"
        :icon
        @click="shell.page = id"
      >
        {{ label }}
      </AppButton>
    </div>
  </section>
</template>

<style scoped>
.detail {
  overflow-wrap: anywhere;
}
.fix {
  display: flex;
  gap: var(--s2);
  padding: 10px var(--s3);
  border-radius: var(--radius);
  background: var(--raised);
}
.fix svg {
  margin-top: 2px;
}
.excerpt {
  display: grid;
  flex: none;
  padding-block: var(--s2);
  overflow-x: auto;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
.excerpt li {
  display: flex;
  gap: var(--s3);
}
.excerpt [aria-current] {
  background: var(--warning-soft);
  box-shadow: inset 3px 0 var(--warning);
}
.gutter {
  flex: 0 0 40px;
  text-align: right;
}
figure.stack {
  flex: 1 0 150px;
  gap: 0;
}
figcaption.row {
  gap: var(--s4);
}
.key::before {
  display: inline-block;
  width: 18px;
  margin-right: 6px;
  border-top: 2px solid var(--plot-after);
  vertical-align: middle;
  content: '';
}
.dots::before {
  border-top: 3px dotted var(--plot-after);
}
.dashed::before {
  border-top: 2px dashed var(--plot-before);
}
</style>
