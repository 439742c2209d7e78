<script setup lang="ts">
import type { Direction } from '../../../main/calibration/wheels/types'
import DriveDrawing from './DriveDrawing.vue'
import { DRIVES, type Drive } from './drives'

defineProps<{ drive: Drive; direction: Direction; text?: string }>()
</script>

<template>
  <div class="stack">
    <DriveDrawing :drive :direction class="outlined" />
    <p>{{ text ?? DRIVES[drive].how }}</p>
    <slot />
  </div>
</template>
