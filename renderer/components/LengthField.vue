<script setup lang="ts">
import NumberField from './NumberField.vue'
import { LENGTH_UNITS } from '../lib/quantity'
import { useShell } from '../shell/store'

defineProps<{ label: string }>()
const model = defineModel<number | null>({ required: true })
const shell = useShell()
</script>

<template>
  <NumberField v-model="model" :label :unit="shell.lengthUnit" :units="LENGTH_UNITS" />
</template>
