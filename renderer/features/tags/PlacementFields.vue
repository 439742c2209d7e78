<script setup lang="ts">
import type { Placement } from '../../../main/estimation/tags/config'
import LengthField from '../../components/LengthField.vue'
import NumberField from '../../components/NumberField.vue'
import { ANGLE_UNITS } from '../../lib/quantity'

const { axes = ['x', 'y', 'z'], camera = false } = defineProps<{
  axes?: string[]
  /** Angles count from a level camera that looks forward, not from the parent's axes. */
  camera?: boolean
}>()
const model = defineModel<Placement>({ required: true })

const ANGLES = camera
  ? [
      { label: 'Tilt down', zero: -Math.PI / 2, sign: -1 },
      { label: 'Lean right', zero: 0, sign: 1 },
      { label: 'Turn left', zero: -Math.PI / 2, sign: 1 },
    ]
  : ['Roll', 'Pitch', 'Yaw'].map((label) => ({ label, zero: 0, sign: 1 }))

/** To a thousandth of a degree, which hides the rounding of stored radians. */
const tidy = (angle: number): number =>
  Math.round((angle / ANGLE_UNITS['°']) * 1000) * (ANGLE_UNITS['°'] / 1000)

function set(part: keyof Placement, axis: number, value: number): void {
  model.value = { ...model.value, [part]: model.value[part].map((old, at) => (at === axis ? value : old)) }
}
</script>

<template>
  <div class="placement">
    <LengthField
      v-for="(label, axis) in axes"
      :key="label"
      :label
      :model-value="model.xyz[axis]"
      @update:model-value="set('xyz', axis, $event!)"
    />
    <NumberField
      v-for="({ label, zero, sign }, axis) in ANGLES"
      :key="label"
      :label
      unit="°"
      :units="ANGLE_UNITS"
      :model-value="tidy((model.rpy[axis] - zero) * sign)"
      @update:model-value="set('rpy', axis, zero + $event! * sign)"
    />
  </div>
</template>

<style scoped>
.placement {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: var(--s3);
}
</style>
