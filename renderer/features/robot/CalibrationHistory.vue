<script setup lang="ts">
import { History } from '@lucide/vue'
import { computed } from 'vue'
import AppButton from '../../components/AppButton.vue'
import EmptyState from '../../components/EmptyState.vue'
import { dateTime, fixed } from '../../../main/text/format'
import { useProfile } from '../../shell/profile-store'
import { errorText, runName } from '../../../main/text/runs'
import { mountText } from '../wheels/mount'
import { useWheels } from '../wheels/store'

const store = useProfile()
const wheels = useWheels()
const records = computed(() =>
  store.profile.calibrations.filter((record) => record.kind === 'wheels').reverse(),
)
const mounts = computed(() =>
  records.value.map(({ mount }) => mountText(mount?.x?.value, mount?.y?.value, mount?.yaw?.value)),
)
const KEYS = ['left_radius', 'right_radius', 'baseline'] as const
</script>

<template>
  <EmptyState
    v-if="records.length === 0"
    :icon="History"
    title="Not calibrated yet"
    text="Each calibration that you apply is kept here, with its date and its runs."
  >
    <AppButton kind="primary" @click="wheels.show('robot')">Calibrate the wheels</AppButton>
  </EmptyState>
  <table v-else class="table" aria-label="Calibrations">
    <thead>
      <tr>
        <th>Calibrated</th>
        <th class="number">Runs</th>
        <th class="number">Left radius, mm</th>
        <th class="number">Right radius, mm</th>
        <th class="number">Baseline, mm</th>
        <th class="number">RMS error</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(record, index) in records" :key="index">
        <th scope="row">
          {{ dateTime(record.date) }}
          <p v-if="mounts[index]" class="muted small">Laser at {{ mounts[index] }}</p>
        </th>
        <td class="number" :title="record.inputs.map(runName).join('\n')">{{ record.inputs.length }}</td>
        <td v-for="(estimate, column) in KEYS.map((key) => record.result[key])" :key="column" class="number">
          <template v-if="estimate">
            {{ fixed(estimate.value * 1000, 3) }}
            <span class="muted small">± {{ fixed((estimate.high - estimate.low) * 500, 3) }}</span>
          </template>
          <template v-else>–</template>
        </td>
        <td class="number">{{ errorText(record.errors?.after ?? null) }}</td>
      </tr>
    </tbody>
  </table>
</template>
