<script setup lang="ts">
import { computed } from 'vue'
import type { FilterAnalysis } from '../../../main/calibration/noise/types'
import PathPlot, { type PlotLine } from '../../components/PathPlot.vue'

const props = defineProps<{ before: FilterAnalysis; after?: FilterAnalysis | null }>()

const lines = computed((): PlotLine[] => {
  const { before, after } = props
  const { reference, global } = after ?? before
  const truth = reference ?? global
  return [
    ...(truth
      ? [{ label: reference ? 'Reference' : 'Global filter', look: 'reference', points: truth } as const]
      : []),
    ...(after ? [{ label: 'Before', look: 'before', points: before.local } as const] : []),
    {
      label: after ? 'After, with 2σ ellipses' : 'Local filter, with 2σ ellipses',
      look: 'after',
      points: (after ?? before).local,
    },
  ]
})
</script>

<template>
  <PathPlot label="The filter’s trajectory" :lines :ellipses="(after ?? before).ellipses" />
</template>
