<script setup lang="ts">
import { CircleSlash } from '@lucide/vue'
import { computed } from 'vue'
import AppButton from '../../components/AppButton.vue'
import EmptyState from '../../components/EmptyState.vue'
import JobProgress from '../../components/JobProgress.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SplitPane from '../../components/SplitPane.vue'
import { count, fixed } from '../../../main/text/format'
import { errorText } from '../../../main/text/runs'
import EstimateList from './EstimateList.vue'
import FaultNotices from './FaultNotices.vue'
import MixedRuns from './MixedRuns.vue'
import PlaceholderNotice from './PlaceholderNotice.vue'
import RunComparison from './RunComparison.vue'
import RunTimelines from './RunTimelines.vue'
import { useWheels } from './store'
import UmbmarkCard from './UmbmarkCard.vue'

const LEVELS = { good: 'good', fair: 'warning', poor: 'error' } as const
const STAGES = { before: 'Before', after: 'After', heldOut: 'On runs left out of the fit' } as const

const wheels = useWheels()
const problems = computed(() => wheels.outcome?.problems.filter(Boolean) ?? [])
</script>

<template>
  <JobProgress v-if="wheels.busy" name="wheels" title="Fitting the runs" />
  <EmptyState
    v-else-if="!wheels.result"
    :icon="CircleSlash"
    title="No result"
    :text="wheels.failure ?? problems[0] ?? undefined"
  >
    <MixedRuns v-if="wheels.mixed" />
    <AppButton v-else-if="wheels.runs.length > 0" @click="wheels.calibrate">Calibrate again</AppButton>
  </EmptyState>
  <SplitPane v-else>
    <RunComparison :runs="wheels.result.runs" :determined="wheels.wheelsDetermined" />
    <RunTimelines v-if="wheels.result.mount" :runs="wheels.result.runs" :excluded="wheels.result.excluded" />
    <template #side>
      <PlaceholderNotice />
      <FaultNotices />
      <section class="card flush" aria-label="Measured geometry"><EstimateList /></section>
      <NoticeBox v-if="wheels.result.faults.length === 0" :level="LEVELS[wheels.result.verdict.level]">
        {{ wheels.result.verdict.message }}
      </NoticeBox>
      <NoticeBox v-for="{ message } in wheels.result.missing" :key="message" level="info">{{
        message
      }}</NoticeBox>
      <NoticeBox v-if="problems.length > 0" level="warning">
        {{ count(problems.length, 'run') }} could not be read. The Runs step says why.
      </NoticeBox>
      <section v-if="wheels.result.errors && wheels.wheelsDetermined" class="card flush">
        <table class="table errors" aria-label="Position error">
          <thead>
            <tr>
              <th>Position error</th>
              <th class="number">RMS</th>
              <th class="number">Largest</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="(label, stage) in STAGES" :key="stage">
              <th scope="row">{{ label }}</th>
              <template v-if="wheels.result.errors[stage]">
                <td class="number">{{ errorText(wheels.result.errors[stage]) }}</td>
                <td class="number">{{ errorText(wheels.result.errors[stage], 'm', 'max') }}</td>
              </template>
              <td v-else colspan="2" class="number muted">Needs more runs</td>
            </tr>
          </tbody>
        </table>
      </section>
      <details v-if="!wheels.result.mount && wheels.result.excluded.length > 0" class="card flush" open>
        <summary>{{ count(wheels.result.excluded.length, 'span') }} left out</summary>
        <ul class="excluded stack">
          <li v-for="({ input, start, end, reason }, index) in wheels.result.excluded" :key="index">
            <strong>{{ input }}</strong>
            <span v-if="end > start" class="number">, {{ fixed(start, 1) }} to {{ fixed(end, 1) }} s</span>
            <p class="muted">{{ reason }}</p>
          </li>
        </ul>
      </details>
      <UmbmarkCard v-for="(umbmark, index) in wheels.result.umbmark" :key="index" :umbmark />
    </template>
  </SplitPane>
</template>

<style scoped>
.errors thead th {
  position: static;
  background: none;
}
.excluded {
  padding: 0 var(--s3) var(--s3);
  overflow-wrap: anywhere;
}
</style>
