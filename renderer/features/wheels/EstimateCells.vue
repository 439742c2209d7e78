<script setup lang="ts">
import type { Estimate } from '../../../main/calibration/wheels/types'
import { halfWidthOf, inUnit, type Unit } from '../../../main/text/estimates'

defineProps<{ estimate: Estimate; unit: Unit }>()
</script>

<template>
  <td class="number">
    <strong>{{ inUnit(estimate.value, unit, halfWidthOf(estimate)) }}</strong>
  </td>
  <td class="number">± {{ inUnit(halfWidthOf(estimate), unit, halfWidthOf(estimate)) }}</td>
</template>
