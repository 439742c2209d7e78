<script setup lang="ts">
import { Check, Equal, FileOutput, Save } from '@lucide/vue'
import { shallowRef, watchEffect } from 'vue'
import type { TunedValue } from '../../../main/calibration/noise/types'
import AppButton from '../../components/AppButton.vue'
import EmptyState from '../../components/EmptyState.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SplitPane from '../../components/SplitPane.vue'
import { call } from '../../lib/api'
import { useProfile } from '../../shell/profile-store'
import { useShell } from '../../shell/store'
import { useFilter } from './store'
import ValueTable from './ValueTable.vue'

const filter = useFilter()
const store = useProfile()
const shell = useShell()

const changes = shallowRef<TunedValue[]>([])
watchEffect(async () => {
  const { path, reference, candidate, applied } = filter
  if (!applied)
    changes.value =
      path && candidate ? await call('filter.changes', { path, reference, filter: candidate }) : []
})

function openExport(): void {
  shell.exporting = store.profile.filter.model === 'holonomic' ? 'eidos' : 'robot-localization'
}
</script>

<template>
  <SplitPane>
    <div class="card flush grow scroll" tabindex="0" role="group" aria-label="Changes">
      <ValueTable v-if="changes.length > 0" :values="changes" />
      <EmptyState
        v-else
        :icon="Equal"
        title="No value changes"
        text="Auto-tune, or move a slider in the comparison."
      />
    </div>
    <template #side>
      <section class="card stack">
        <h2>Apply to {{ store.state.name }}</h2>
        <NoticeBox v-if="filter.applied" level="good">
          The profile has these values.
          <template #action>
            <AppButton v-if="store.state.undo === 'apply the filter’s noise'" @click="call('profile.undo')"
              >Undo</AppButton
            >
          </template>
        </NoticeBox>
        <AppButton v-else kind="primary" :icon="Check" :disabled="changes.length === 0" @click="filter.apply"
          >Apply to the profile</AppButton
        >
      </section>
      <section class="card stack">
        <h2>Put it on the robot</h2>
        <p v-if="store.profile.filter.model === 'robot_localization'" class="muted">
          robot_localization reads process noise from its own file, but measurement noise from the messages.
          So the export has two parts: the filter’s file, and covariances for the drivers.
        </p>
        <div class="row">
          <AppButton :icon="Save" :disabled="!store.state.dirty" @click="store.save"
            >Save the profile</AppButton
          >
          <AppButton :icon="FileOutput" :disabled="!filter.applied && changes.length > 0" @click="openExport"
            >Export…</AppButton
          >
        </div>
      </section>
    </template>
  </SplitPane>
</template>
