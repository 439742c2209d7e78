<script setup lang="ts">
import { CircleCheck, CircleSlash, FileX, RotateCcw, X } from '@lucide/vue'
import { computed } from 'vue'
import AppButton from '../../components/AppButton.vue'
import EmptyState from '../../components/EmptyState.vue'
import JobProgress from '../../components/JobProgress.vue'
import { call } from '../../lib/api'
import { clock } from '../../../main/text/format'
import { tally } from './describe'
import FindingDetail from './FindingDetail.vue'
import FindingRow from './FindingRow.vue'
import SeverityMark from './SeverityMark.vue'
import SpanTimeline from './SpanTimeline.vue'
import { type HealthInput, useHealth } from './store'
import UncheckedList from './UncheckedList.vue'

const { input } = defineProps<{ input: HealthInput }>()
const health = useHealth()
const duration = computed(() => input.result?.duration ?? 0)
const unchecked = computed(() => input.result?.unchecked ?? [])
const allClear = computed(() => {
  if (input.kind === 'live') return 'Drive forward and turn both ways: some faults show only in motion.'
  return unchecked.value.length
    ? 'That holds for what could be checked. The rest is listed below.'
    : 'It passed every check that applies to it.'
})
</script>

<template>
  <section class="stack grow" aria-label="Result">
    <div class="row summary">
      <h2 class="clip" :title="input.result?.input">{{ input.name }}</h2>
      <span v-if="duration" class="muted number">
        {{ input.kind === 'live' ? 'watched for' : '' }} {{ clock(duration) }}
      </span>
      <SeverityMark v-for="item in tally(input.findings)" :key="item.severity" v-bind="item" />
      <span class="grow" />
      <AppButton v-if="input.kind === 'live'" kind="quiet" :icon="RotateCcw" @click="call('health.restart')">
        Start again
      </AppButton>
      <template v-else-if="input.kind === 'file'">
        <AppButton kind="quiet" :icon="RotateCcw" @click="health.add([input.id])">Check again</AppButton>
        <AppButton kind="quiet" :icon="X" @click="call('health.forget', { paths: [input.id] })"
          >Remove</AppButton
        >
      </template>
    </div>

    <div v-if="input.status === 'checking' || input.status === 'waiting'" class="card grow">
      <JobProgress
        name="health"
        :title="input.status === 'checking' ? 'Checking' : 'Checking the files before it'"
      />
    </div>
    <div v-else-if="input.status === 'failed'" class="card grow scroll failure" role="alert">
      <EmptyState :icon="FileX" title="This file cannot be read" :text="input.failure ?? ''" />
    </div>
    <div v-else-if="input.status === 'cancelled'" class="card grow">
      <EmptyState
        :icon="CircleSlash"
        title="The check was cancelled"
        text="Nothing is known about this file."
      />
    </div>
    <template v-else-if="health.finding">
      <SpanTimeline
        v-if="duration"
        :findings="input.findings"
        :duration
        :selected="health.finding.key"
        @select="health.show(input.id, $event)"
      />
      <div class="columns grow">
        <div class="stack">
          <ul class="card scroll grow findings" aria-label="Findings">
            <li v-for="finding in input.findings" :key="finding.key">
              <FindingRow
                :finding
                :about="finding.subject"
                :aria-current="finding.key === health.finding.key || undefined"
                @click="health.show(input.id, finding.key)"
              />
            </li>
          </ul>
          <UncheckedList class="small" :items="unchecked" :open="input.findings.length < 5" />
        </div>
        <FindingDetail :finding="health.finding" />
      </div>
    </template>
    <template v-else>
      <div class="card grow clear">
        <EmptyState
          :icon="CircleCheck"
          :title="input.kind === 'live' ? 'Nothing found so far' : 'Nothing found'"
          :text="allClear"
        />
      </div>
      <UncheckedList :items="unchecked" open />
    </template>
  </section>
</template>

<style scoped>
.summary {
  gap: var(--s3);
  min-height: var(--control);
}
.columns {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 2fr) minmax(0, 4fr);
  gap: var(--s3);
}
.findings {
  padding: var(--s1);
}
.failure {
  overflow-wrap: anywhere;
}
.clear :deep(.badge) {
  background: var(--good-soft);
  color: var(--good);
}
</style>
