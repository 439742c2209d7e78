<script setup lang="ts">
import SegmentedControl from './SegmentedControl.vue'
import { LENGTH_UNITS, type LengthUnit } from '../lib/quantity'
import { useShell } from '../shell/store'

const options = (Object.keys(LENGTH_UNITS) as LengthUnit[]).map((value) => ({ value, label: value }))
const shell = useShell()
</script>

<template>
  <SegmentedControl v-model="shell.lengthUnit" label="Unit of length" :options />
</template>
