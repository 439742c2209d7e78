<script setup lang="ts">
import { Brush, FolderOpen, Map as MapIcon, Play, Radar, RotateCcw, Save, Settings2, X } from '@lucide/vue'
import { computed, ref } from 'vue'
import AppButton from '../../components/AppButton.vue'
import CheckField from '../../components/CheckField.vue'
import EmptyState from '../../components/EmptyState.vue'
import JobProgress from '../../components/JobProgress.vue'
import PageFrame from '../../components/PageFrame.vue'
import RecordingChooser from '../../components/RecordingChooser.vue'
import SegmentedControl from '../../components/SegmentedControl.vue'
import HealthNotice from '../health/HealthNotice.vue'
import { openAnyFile } from '../../shell/open-files'
import { useSetting } from '../../shell/profile-store'
import { useSession } from '../../shell/session-store'
import { useShell } from '../../shell/store'
import LiveNotices from './LiveNotices.vue'
import MapSettings from './MapSettings.vue'
import MapView from './MapView.vue'
import RebuildView from './RebuildView.vue'
import { useMaps, type MapTab } from './store'

const TABS: { value: MapTab; label: string }[] = [
  { value: 'live', label: 'Live' },
  { value: 'document', label: 'Inspect and repair' },
  { value: 'rebuild', label: 'Before and after' },
]

const shell = useShell()
const session = useSession()
const store = useMaps()
const slam = useSetting('map', 'slam', 'the SLAM switch')
const settingsOpen = ref(false)
const slot = computed(() => (store.tab !== 'rebuild' && store.state.slots[store.tab] ? store.tab : null))
</script>

<template>
  <PageFrame title="Map">
    <template #head>
      <SegmentedControl v-model="store.tab" label="View" :options="TABS" />
      <CheckField
        v-model="slam"
        label="SLAM"
        title="Correct the poses by matching the scans and closing loops"
      />
      <span class="grow" />
      <HealthNotice
        v-if="store.origin || slot === 'live'"
        :key="`${store.state.dirty}`"
        concern="map"
        :paths="[store.origin]"
        :live="slot === 'live'"
      />
      <template v-if="slot === 'live'">
        <AppButton :icon="RotateCcw" @click="store.clear">Start again</AppButton>
        <AppButton :icon="Brush" @click="store.keep">Repair a copy</AppButton>
      </template>
      <template v-else-if="slot">
        <AppButton :icon="X" @click="store.close">Close</AppButton>
        <AppButton :icon="FolderOpen" @click="store.open()">Open a map…</AppButton>
      </template>
      <AppButton v-if="slot" kind="primary" :icon="Save" @click="store.save(slot)">Save map…</AppButton>
      <AppButton :icon="Settings2" label="Map settings" @click="settingsOpen = true" />
    </template>
    <div class="content stack">
      <LiveNotices v-if="store.tab === 'live'" />
      <JobProgress
        v-if="store.tab !== 'live' && !slot && typeof shell.jobs.map === 'number'"
        name="map"
        title="Mapping the recording"
      />
      <RebuildView v-else-if="store.tab === 'rebuild'" />
      <MapView
        v-else-if="slot || (store.tab === 'live' && session.kind)"
        :key="store.tab"
        class="view grow"
        :which="store.tab"
      />
      <EmptyState
        v-else-if="store.tab === 'live'"
        :icon="Radar"
        title="Watch the map grow"
        text="Connect a robot that has a laser, or replay a recording of one. The map is drawn as it drives."
      >
        <AppButton kind="primary" :icon="Play" @click="session.startSimulator">Start the simulator</AppButton>
        <AppButton :icon="FolderOpen" @click="openAnyFile">Open a recording…</AppButton>
        <AppButton @click="shell.showRobot('connection')">Connect a robot</AppButton>
      </EmptyState>
      <EmptyState
        v-else
        :icon="MapIcon"
        title="Check a map before the robot gets it"
        text="Open a map_server map (.yaml), or map a whole recording at once. Then measure it, compare it and repair it."
      >
        <AppButton kind="primary" :icon="FolderOpen" @click="store.open()">Open a map…</AppButton>
        <RecordingChooser @chosen="store.build" />
      </EmptyState>
    </div>
    <MapSettings v-if="settingsOpen" @close="settingsOpen = false" />
  </PageFrame>
</template>

<style scoped>
.content {
  height: 100%;
}
.content > .view {
  height: auto;
  min-height: 0;
}
</style>
