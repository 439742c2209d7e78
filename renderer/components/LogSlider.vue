<script setup lang="ts">
import { useId } from 'vue'

/** The slider reaches three decades either side of `centre`. */
defineProps<{ label: string; centre: number; unit: string }>()
const model = defineModel<number>({ required: true })
const id = useId()

function move(event: Event): void {
  model.value = Number((10 ** (event.target as HTMLInputElement).valueAsNumber).toPrecision(3))
}
const text = (value: number): string =>
  value < 1e-3 || value >= 1e4 ? value.toExponential(1) : String(Number(value.toPrecision(3)))
</script>

<template>
  <div class="slider">
    <label :for="id" class="clip">{{ label }}</label>
    <input
      :id
      type="range"
      :min="Math.log10(centre) - 3"
      :max="Math.log10(centre) + 3"
      step="0.05"
      :value="Math.log10(model)"
      :aria-valuetext="`${text(model)} ${unit}`"
      @input="move"
    />
    <span class="number small"
      >{{ text(model) }} <span class="muted">{{ unit }}</span></span
    >
  </div>
</template>

<style scoped>
.slider {
  display: grid;
  grid-template-columns: 48px minmax(0, 1fr) 112px;
  align-items: center;
  gap: var(--s2);
}
.number {
  text-align: right;
}
</style>
