<script setup lang="ts">
import NumberField from './NumberField.vue'
import { LENGTH_UNITS } from '../lib/quantity'
import { useShell } from '../shell/store'

/** A length below `least`, in metres, is taken for a number in the wrong unit. */
const { least = 0 } = defineProps<{ label: string; least?: number }>()
const model = defineModel<number | null>({ required: true })
const shell = useShell()

function check(metres: number): string | undefined {
  if (Math.abs(metres) >= least) return undefined
  const typed = Number((metres / LENGTH_UNITS[shell.lengthUnit]).toPrecision(7))
  const hint = Math.abs(typed) >= least ? ` For metres, type “${typed} m”.` : ''
  return `${typed} ${shell.lengthUnit} is too short.${hint}`
}
</script>

<template>
  <NumberField v-model="model" :label :unit="shell.lengthUnit" :units="LENGTH_UNITS" :check />
</template>
