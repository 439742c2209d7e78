<script setup lang="ts">
import FieldFrame from './FieldFrame.vue'

defineProps<{ label: string; hint?: string; placeholder?: string; disabled?: boolean }>()
const model = defineModel<string>({ required: true })
</script>

<template>
  <FieldFrame v-slot="{ control }" :label :hint>
    <input
      v-model.lazy.trim="model"
      v-bind="control"
      class="control"
      spellcheck="false"
      :placeholder
      :disabled
    />
  </FieldFrame>
</template>
