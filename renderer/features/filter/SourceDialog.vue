<script setup lang="ts">
import { ref } from 'vue'
import type { FilterSource } from '../../../main/estimation/fusion/config'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import CheckField from '../../components/CheckField.vue'
import NumberField from '../../components/NumberField.vue'
import SelectField from '../../components/SelectField.vue'
import { offers, unitOf } from './axes'

const { source, topics } = defineProps<{ source: FilterSource; topics: string[] }>()
const emit = defineEmits<{ close: []; keep: [source: FilterSource] }>()

const draft = ref<FilterSource>({ ...source, sigma: { ...source.sigma }, gate: { ...source.gate } })
const options = [...new Set([source.topic, ...topics])].map((value) => ({ value, label: value }))
const gates = (
  [
    ['pose', 'yaw'],
    ['twist', 'vyaw'],
    ['acceleration', 'ax'],
  ] as const
).filter(([, axis]) => offers(source.type, axis))
</script>

<template>
  <AppDialog :title="source.topic" :width="600" @close="emit('close')" @submit="emit('keep', draft)">
    <SelectField v-model="draft.topic" label="Topic" :options />
    <CheckField
      v-model="draft.differential"
      label="Differential: fuse the change in its pose, not the pose"
    />
    <CheckField v-model="draft.relative" label="Relative: take its first pose as zero" />
    <CheckField
      v-if="source.type === 'imu'"
      v-model="draft.gravity_compensated"
      label="Its accelerations have gravity removed already"
    />
    <CheckField
      v-if="source.type === 'imu'"
      v-model="draft.remove_gyro_bias"
      label="Learn the gyro’s bias while the wheels stand still, and remove it"
    />
    <h3>Noise, as a sigma</h3>
    <div class="fields">
      <NumberField
        v-for="axis in source.fuse"
        :key="axis"
        :model-value="draft.sigma[axis] ?? null"
        :label="`${axis}, ${unitOf(axis)}`"
        placeholder="From messages"
        positive
        optional
        @update:model-value="draft.sigma[axis] = $event ?? undefined"
      />
    </div>
    <h3>Reject past this many sigmas</h3>
    <div class="fields">
      <NumberField
        v-for="[gate] in gates"
        :key="gate"
        :model-value="draft.gate[gate] ?? null"
        :label="gate[0].toUpperCase() + gate.slice(1)"
        placeholder="Never"
        positive
        optional
        @update:model-value="draft.gate[gate] = $event ?? undefined"
      />
    </div>
    <template #actions>
      <AppButton @click="emit('close')">Cancel</AppButton>
      <AppButton type="submit" kind="primary">Keep changes</AppButton>
    </template>
  </AppDialog>
</template>
