<script setup lang="ts">
import type { EncoderFault } from '../../../main/calibration/wheels/types'
import type { Profile } from '../../../main/profile/schema'
import AppButton from '../../components/AppButton.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import { useProfile } from '../../shell/profile-store'
import { useWheels } from './store'

const KEYS: Record<string, string> = {
  ticksPerRev: 'ticks_per_rev',
  gearRatio: 'gear_ratio',
  swapped: 'swapped',
  leftReversed: 'left_reversed',
  rightReversed: 'right_reversed',
  modulus: 'modulus',
} satisfies Record<keyof EncoderFault['fix'], keyof Profile['encoders']>

const store = useProfile()
const wheels = useWheels()

function fix(fault: EncoderFault): Promise<void> {
  const edits = Object.entries(fault.fix).map(([name, value]) => ({ path: ['encoders', KEYS[name]], value }))
  return store.edit('fix the encoder settings', ...edits)
}
</script>

<template>
  <NoticeBox v-if="wheels.failure" level="error">{{ wheels.failure }}</NoticeBox>
  <NoticeBox v-for="fault in wheels.result?.faults" :key="fault.message" level="error">
    {{ fault.message }}
    <template #action><AppButton @click="fix(fault)">Fix the setting</AppButton></template>
  </NoticeBox>
</template>
