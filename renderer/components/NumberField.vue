<script setup lang="ts">
import { computed, ref, useTemplateRef, watch, watchEffect } from 'vue'
import { parseQuantity } from '../lib/quantity'
import FieldFrame from './FieldFrame.vue'

const props = defineProps<{
  label: string
  hint?: string
  /** Shown beside the number. With `units`, the model is in SI units and the text in this one. */
  unit?: string
  units?: Record<string, number>
  positive?: boolean
  integer?: boolean
  /** What is wrong with a value, if anything. */
  check?: (value: number) => string | undefined
  /** An empty field is allowed, and gives null. */
  optional?: boolean
  placeholder?: string
  disabled?: boolean
}>()
const model = defineModel<number | null>({ required: true })

const shown = computed(() => {
  const size = (props.unit && props.units?.[props.unit]) || 1
  return model.value === null ? '' : String(Number((model.value / size).toPrecision(props.units ? 7 : 12)))
})
const text = ref(shown.value)
const problem = ref<string | null>(null)
watch([shown, () => props.unit], ([, unit], [, unitBefore]) => {
  // A number that was refused may be right in the new unit.
  if (problem.value && unit !== unitBefore) return commit()
  text.value = shown.value
  problem.value = null
})

// A form cannot be submitted while it shows a value that was not taken.
const input = useTemplateRef('input')
watchEffect(() => input.value?.setCustomValidity(problem.value ?? ''), { flush: 'sync' })

function read(): { value: number | null } | { problem: string } {
  if (props.optional && text.value.trim() === '') return { value: null }
  const parsed = parseQuantity(text.value, props.unit, props.units)
  if ('problem' in parsed) return parsed
  if (props.positive && parsed.value <= 0) return { problem: 'Must be more than zero.' }
  if (props.integer && !Number.isInteger(parsed.value)) return { problem: 'Must be a whole number.' }
  const problem = props.check?.(parsed.value)
  return problem ? { problem } : parsed
}

function commit(): void {
  const parsed = read()
  problem.value = 'problem' in parsed ? parsed.problem : null
  if ('value' in parsed) model.value = parsed.value
}
</script>

<template>
  <FieldFrame v-slot="{ control }" :label :hint :problem>
    <div class="box">
      <input
        ref="input"
        v-model="text"
        v-bind="control"
        class="control number"
        inputmode="decimal"
        autocomplete="off"
        :required="!optional"
        :placeholder
        :disabled
        @change="commit"
      />
      <span v-if="unit" class="unit muted">{{ unit }}</span>
    </div>
  </FieldFrame>
</template>

<style scoped>
.box {
  position: relative;
}
.box:has(.unit) input {
  padding-right: 44px;
}
.unit {
  position: absolute;
  right: var(--s2);
  line-height: var(--control);
  pointer-events: none;
}
</style>
