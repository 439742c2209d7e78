<script setup lang="ts">
import { computed, useTemplateRef } from 'vue'
import { roundStep } from '../../main/text/format'
import { useSize } from '../lib/use-size'

export interface PlotLine {
  label: string
  /** Each look has its own stroke as well as its own colour. */
  look: 'reference' | 'before' | 'after'
  points: [x: number, y: number][]
  /** Only the ends were measured, so no line joins them. */
  endsOnly?: boolean
}

const props = defineProps<{
  label: string
  lines: PlotLine[]
  /** Centres and radii in metres. */
  ellipses?: { x: number; y: number; major: number; minor: number; angle: number }[]
  /** Zooms in on where the lines end. */
  ends?: boolean
}>()

const MARGIN = 32
/** Pixels. Larger ellipses would only be lines across the paths. */
const LARGEST_ELLIPSE = 70
const SMALLEST_SPAN = 0.01

const size = useSize(useTemplateRef('frame'))

const view = computed(() => {
  const points = props.lines.flatMap((line) => (props.ends ? line.points.slice(-1) : line.points))
  const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
    points.reduce(
      ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
      [Infinity, -Infinity],
    ),
  )
  const fit = (pixels: number, span: number): number => (pixels - 2 * MARGIN) / Math.max(span, SMALLEST_SPAN)
  const scale =
    Math.min(fit(size.width, right - left), fit(size.height, top - bottom)) * (props.ends ? 0.7 : 1)
  if (points.length === 0 || !(scale > 0)) return null
  const x = size.width / 2 - (scale * (left + right)) / 2
  const y = size.height / 2 + (scale * (bottom + top)) / 2
  const step = roundStep(90 / scale)
  const gridLines = (origin: number, length: number): number[] =>
    Array.from(
      { length: Math.ceil(length / (step * scale)) + 2 },
      (_, i) => (origin % (step * scale)) + i * step * scale,
    )

  return {
    grid: [
      ...gridLines(x, size.width).map((at) => `M${Math.round(at) + 0.5} 0V${size.height}`),
      ...gridLines(y, size.height).map((at) => `M0 ${Math.round(at) + 0.5}H${size.width}`),
    ].join(''),
    bar: {
      pixels: step * scale,
      text: step < 1 ? `${Number((step * 1000).toPrecision(2))} mm` : `${step} m`,
    },
    ellipses: (props.ellipses ?? [])
      .filter(({ major }) => major * scale < LARGEST_ELLIPSE)
      .map((ellipse) => ({
        rx: ellipse.major * scale,
        ry: ellipse.minor * scale,
        transform: `translate(${x + ellipse.x * scale} ${y - ellipse.y * scale}) rotate(${(-ellipse.angle * 180) / Math.PI})`,
      })),
    lines: props.lines
      .filter((line) => line.points.length > 0)
      .map((line) => {
        const pixels = line.points.map(
          ([px, py]) => `${(x + px * scale).toFixed(1)} ${(y - py * scale).toFixed(1)}`,
        )
        return { look: line.look, path: line.endsOnly ? '' : `M${pixels.join('L')}`, end: pixels.at(-1) }
      }),
  }
})

const END_MARKS = {
  reference: 'M-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0',
  before: 'M-4-4h8v8h-8z',
  after: 'M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
}
</script>

<template>
  <figure class="plot">
    <div ref="frame" class="frame grow">
      <svg v-if="view" role="img" :aria-label="label">
        <path class="grid" :d="view.grid" />
        <ellipse v-for="(ellipse, index) in view.ellipses" :key="index" v-bind="ellipse" />
        <g v-for="(line, index) in view.lines" :key="index" :class="line.look">
          <path class="line" :d="line.path" />
          <path class="end" :d="END_MARKS[line.look]" :transform="`translate(${line.end})`" />
        </g>
        <g :transform="`translate(12 ${size.height - 12})`">
          <path class="bar" :d="`M0-4v4h${view.bar.pixels}v-4`" />
          <text x="6" y="-6" class="small">{{ view.bar.text }}</text>
        </g>
      </svg>
    </div>
    <figcaption class="row small">
      <span v-if="ends" class="muted">{{ label }}</span>
      <span v-for="line in ends ? [] : lines" :key="line.label" class="row">
        <svg width="34" height="20" viewBox="-24 -10 34 20" :class="line.look" aria-hidden="true">
          <path v-if="!line.endsOnly" class="line" d="M-22 0H0" />
          <path class="end" :d="END_MARKS[line.look]" />
        </svg>
        {{ line.label }}
      </span>
      <span v-if="view && ellipses && view.ellipses.length < ellipses.length" class="muted"
        >Later ellipses are too large to draw.</span
      >
    </figcaption>
  </figure>
</template>

<style scoped>
.plot {
  display: flex;
  flex-direction: column;
  min-width: 0;
  min-height: 0;
}
.frame {
  position: relative;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
.frame svg {
  position: absolute;
  width: 100%;
  height: 100%;
}
figcaption {
  gap: var(--s4);
  height: 28px;
  padding-top: var(--s2);
}
.grid {
  stroke: var(--line);
  opacity: 0.6;
}
ellipse {
  fill: none;
  stroke: var(--plot-after);
  opacity: 0.35;
}
.line,
.bar {
  fill: none;
  stroke: currentColor;
  stroke-width: 1.75;
  stroke-linejoin: round;
}
text,
.end {
  fill: currentColor;
}
.reference {
  color: var(--plot-reference);
}
.reference .line {
  stroke-width: 6;
  stroke-linecap: round;
}
.reference .end {
  fill: none;
  stroke: var(--text);
  stroke-width: 1.5;
}
.before {
  color: var(--plot-before);
}
.before .line {
  stroke-dasharray: 6 4;
}
.after {
  color: var(--plot-after);
}
</style>
