<script setup lang="ts">
import { Circle, Square, Unplug } from '@lucide/vue'
import AppButton from '../../components/AppButton.vue'
import PageFrame from '../../components/PageFrame.vue'
import SegmentedControl from '../../components/SegmentedControl.vue'
import SplitPane from '../../components/SplitPane.vue'
import { useSession } from '../../shell/session-store'
import { useShell, type RobotTab } from '../../shell/store'
import CalibrationHistory from './CalibrationHistory.vue'
import ConnectTab from './ConnectTab.vue'
import LiveTab from './LiveTab.vue'
import ProfileCard from './ProfileCard.vue'

const TABS: { value: RobotTab; label: string }[] = [
  { value: 'connection', label: 'Connection' },
  { value: 'profile', label: 'Profile' },
]
const shell = useShell()
const session = useSession()
</script>

<template>
  <PageFrame title="Robot">
    <template #head>
      <SegmentedControl v-model="shell.robotTab" label="Section" :options="TABS" />
      <span class="grow" />
      <template v-if="session.view">
        <AppButton
          v-if="session.kind !== 'replay'"
          :icon="session.view.recording ? Square : Circle"
          @click="session.toggleRecording"
        >
          {{ session.view.recording ? 'Stop recording' : 'Record…' }}
        </AppButton>
        <AppButton :icon="Unplug" @click="session.disconnect">{{
          session.kind === 'replay' ? 'Close' : 'Disconnect'
        }}</AppButton>
      </template>
    </template>
    <SplitPane v-if="shell.robotTab === 'profile'">
      <div class="card flush grow scroll"><CalibrationHistory /></div>
      <template #side><ProfileCard /></template>
    </SplitPane>
    <LiveTab v-else-if="session.kind" />
    <ConnectTab v-else />
  </PageFrame>
</template>
