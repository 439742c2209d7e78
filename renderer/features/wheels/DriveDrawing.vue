<script setup lang="ts">
import { computed } from 'vue'
import type { Direction, DriveAdvice } from '../../../main/calibration/wheels/types'

const props = defineProps<{
  drive: DriveAdvice['drive'] | 'roam' | 'ahead'
  direction?: Direction
  /** Without what the tape measures. */
  plain?: boolean
  /** Plain, and bold enough for an icon. */
  bare?: boolean
}>()

const UNMEASURED = { guide: '', measure: '', labels: [] } as const

// Seen from above. The robot starts facing right, so its left is up.
const DRAWINGS = {
  line: {
    alt: 'Drive straight, then measure the distance along the start direction and the offset to the left',
    start: [40, 130],
    end: [250, 80, -16],
    route: 'M62 130Q150 126 224 90',
    guide: 'M40 130H285M40 150v20M250 135v35',
    measure: 'M40 164H250M282 130V80m-5 0h10',
    labels: [
      [145, 182, 'distance'],
      [282, 44, 'to the left'],
    ],
  },
  spin: {
    alt: 'Turn on the spot, then measure the angle past the start direction',
    start: [130, 100],
    end: [130, 100, -24],
    route: 'M170 60A57 57 0 1 0 185 114m-10 7 10-7 3 12',
    guide: 'M155 100H270M153 90 258 43',
    measure: 'M245 100A115 115 0 0 0 235 53',
    labels: [[280, 80, 'left over']],
  },
  square: {
    alt: 'Drive a square, then measure how far ahead and to the left of the start the robot ends',
    start: [84, 152],
    end: [126, 116, -8],
    route: 'M106 152H244L238 22 104 32 120 94M170 146l7 6-7 6',
    guide: 'M84 172v14M126 138v48M64 152H46M104 116H46',
    measure: 'M84 182h42M50 152V116',
    labels: [
      [152, 186, 'ahead'],
      [28, 138, 'left'],
      [266, 92, 'side'],
    ],
  },
  ahead: {
    alt: 'Drive straight ahead',
    start: [40, 100],
    end: [278, 100, 0],
    route: 'M66 100H246m-14-14 14 14-14 14',
    ...UNMEASURED,
  },
  roam: {
    alt: 'Drive around, with straight stretches and turns both ways',
    start: [40, 160],
    end: [272, 46, -10],
    route: 'M62 160H190C260 160 250 96 190 100S80 120 84 76 170 62 246 51',
    ...UNMEASURED,
  },
} as const

const drawing = computed(() => DRAWINGS[props.drive])
const measured = computed(() => !props.plain && !props.bare)
const mirrored = computed(() => props.drive !== 'line' && props.direction === 'clockwise')
const label = (text: string): string => (mirrored.value && text === 'left' ? 'right' : text)
</script>

<template>
  <svg viewBox="0 0 320 200" role="img" :aria-label="drawing.alt" :aria-hidden="bare" :class="{ bare }">
    <g :transform="mirrored ? 'translate(0 200) scale(1 -1)' : undefined">
      <path v-if="measured" class="guide" :d="drawing.guide" />
      <path class="route" :d="drawing.route" />
      <path v-if="measured" class="measure" :d="drawing.measure" />
      <g
        v-for="([x, y, angle = 0], index) in [drawing.start, drawing.end]"
        :key="index"
        :class="index === 0 ? 'start' : 'end'"
        :transform="`translate(${x} ${y}) rotate(${angle})`"
      >
        <rect x="-17" y="-13" width="36" height="26" rx="8" />
        <path d="M-7-17H7M-7 17H7M6-5l5 5-5 5" />
      </g>
    </g>
    <text v-for="[x, y, text] in measured ? drawing.labels : []" :key="text" :x :y="mirrored ? 208 - y : y">
      {{ label(text) }}
    </text>
  </svg>
</template>

<style scoped>
path {
  fill: none;
  stroke-linecap: round;
  stroke-linejoin: round;
}
.route {
  stroke: var(--accent);
  stroke-width: 2;
}
.bare .route {
  stroke-width: 6;
}
.guide {
  stroke: var(--line-strong);
  stroke-dasharray: 3 3;
}
.measure {
  stroke: var(--plot-before);
  stroke-width: 2;
}
.start {
  fill: var(--raised);
  stroke: var(--line-strong);
}
.end {
  fill: var(--surface);
  stroke: var(--text);
}
.start path,
.end path {
  stroke-width: 3;
}
text {
  fill: var(--text);
  font-size: var(--text-s);
  text-anchor: middle;
}
</style>
