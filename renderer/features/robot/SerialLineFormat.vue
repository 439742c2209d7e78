<script setup lang="ts">
import { computed, type WritableComputedRef } from 'vue'
import type { Profile } from '../../../main/profile/schema'
import NumberField from '../../components/NumberField.vue'
import SelectField from '../../components/SelectField.vue'
import { useProfile, useSetting } from '../../shell/profile-store'

type Lines = Profile['serial']['lines']
type Choices<Key extends keyof Lines> = { value: Lines[Key]; label: string }[]

defineProps<{ disabled?: boolean }>()

const SIGNS: Choices<'left_sign'> = [
  { value: 1, label: 'As sent' },
  { value: -1, label: 'Negated' },
]
const COUNTS: Choices<'counts'> = [
  { value: 'cumulative', label: 'Cumulative' },
  { value: 'delta', label: 'Per interval' },
]
const UNITS: Choices<'time_unit'> = [
  { value: 's', label: 's' },
  { value: 'ms', label: 'ms' },
  { value: 'us', label: 'µs' },
]

const store = useProfile()
function setting<Key extends keyof Lines>(key: Key): WritableComputedRef<Lines[Key], Lines[Key] | null> {
  return computed({
    get: () => store.profile.serial.lines[key],
    set: (value) => void store.edit('change the line format', { path: ['serial', 'lines', key], value }),
  })
}
const leftColumn = setting('left_column')
const rightColumn = setting('right_column')
const timeColumn = setting('time_column')
const leftSign = setting('left_sign')
const rightSign = setting('right_sign')
const timeUnit = setting('time_unit')
const counts = setting('counts')
const modulus = useSetting('encoders', 'modulus', 'where the counters wrap')
</script>

<template>
  <div class="fields">
    <SelectField v-model="counts" label="Counts" :options="COUNTS" :disabled />
    <NumberField
      v-model="modulus"
      label="Counters wrap at"
      placeholder="Detect"
      positive
      integer
      optional
      :disabled
    />
  </div>
  <div class="fields columns">
    <NumberField v-model="leftColumn" label="Left column" positive integer :disabled />
    <NumberField v-model="rightColumn" label="Right column" positive integer :disabled />
    <NumberField
      v-model="timeColumn"
      label="Time column"
      placeholder="None"
      positive
      integer
      optional
      :disabled
    />
    <SelectField v-model="leftSign" label="Left sign" :options="SIGNS" :disabled />
    <SelectField v-model="rightSign" label="Right sign" :options="SIGNS" :disabled />
    <SelectField v-model="timeUnit" label="Time unit" :options="UNITS" :disabled="disabled || !timeColumn" />
  </div>
  <p class="muted small">Columns count the numbers on a line, from 1. Labels such as “L:” are skipped.</p>
</template>

<style scoped>
.columns {
  grid-template-columns: repeat(3, minmax(0, 1fr));
}
</style>
