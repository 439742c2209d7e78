<script setup lang="ts">
import { computed } from 'vue'
import type { Umbmark } from '../../../main/calibration/wheels/types'
import { count, degrees, distance, fixed, millimetres } from '../../../main/text/format'

const props = defineProps<{ umbmark: Umbmark }>()

const centre = ({ x, y }: { x: number; y: number }): string => `${fixed(x * 1000, 1)}, ${millimetres(y)}`
const rows = computed(() => {
  const { geometry, ...figures } = props.umbmark
  return {
    'Left radius': millimetres(geometry.leftRadius, 3),
    'Right radius': millimetres(geometry.rightRadius, 3),
    Baseline: millimetres(geometry.baseline, 3),
    'Diameter ratio Ed': fixed(figures.diameterRatio, 5),
    'Baseline factor Eb': fixed(figures.baselineFactor, 5),
    'α, β': `${degrees(figures.alpha, 3)}, ${degrees(figures.beta, 3)}`,
    'Clockwise centre': centre(figures.clockwise),
    'Counterclockwise centre': centre(figures.counterclockwise),
    'Largest systematic error': millimetres(figures.maxSystematicError),
  }
})
</script>

<template>
  <details class="card flush">
    <summary>UMBmark, {{ count(umbmark.runs.length, 'square') }} of {{ distance(umbmark.side) }}</summary>
    <table class="table">
      <tbody>
        <tr v-for="(value, label) in rows" :key="label">
          <th scope="row">{{ label }}</th>
          <td class="number">{{ value }}</td>
        </tr>
      </tbody>
    </table>
    <p class="muted small">UMBmark takes the mean radius as given, and uses these squares alone.</p>
  </details>
</template>

<style scoped>
p {
  padding: var(--s2) var(--s3) var(--s3);
}
</style>
