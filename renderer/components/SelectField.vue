<script setup lang="ts" generic="Value extends string | number">
import FieldFrame from './FieldFrame.vue'

defineProps<{
  label: string
  hint?: string
  options: { value: Value; label: string }[]
  disabled?: boolean
}>()
const model = defineModel<Value>({ required: true })
</script>

<template>
  <FieldFrame v-slot="{ control }" :label :hint>
    <select v-model="model" v-bind="control" class="control" :disabled>
      <option v-for="option in options" :key="option.value" :value="option.value">{{ option.label }}</option>
    </select>
  </FieldFrame>
</template>
