<script setup lang="ts">
import { FilePlus, Pencil, Route, Trash2 } from '@lucide/vue'
import { computed, ref, shallowRef, watchEffect } from 'vue'
import type { Direction } from '../../../main/calibration/wheels/types'
import type { FinishedDrive } from '../../../main/studio/wheels/live/methods'
import AppButton from '../../components/AppButton.vue'
import EmptyState from '../../components/EmptyState.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SplitPane from '../../components/SplitPane.vue'
import { call } from '../../lib/api'
import { count } from '../../../main/text/format'
import { openPaths, RECORDING_EXTENSIONS } from '../../shell/open-files'
import { useProfile } from '../../shell/profile-store'
import { pickFiles } from '../../shell/prompts'
import { useSession } from '../../shell/session-store'
import { runDetail, runName } from '../../../main/text/runs'
import DriveDrawing from './DriveDrawing.vue'
import { DRIVES, type Drive } from './drives'
import EstimateList from './EstimateList.vue'
import FaultNotices from './FaultNotices.vue'
import LaserDriveDialog from './LaserDriveDialog.vue'
import LiveDriveDialog from './LiveDriveDialog.vue'
import MixedRuns from './MixedRuns.vue'
import PlaceholderNotice from './PlaceholderNotice.vue'
import { useWheels } from './store'
import TapeDialog from './TapeDialog.vue'
import WaitingDrives from './WaitingDrives.vue'

const store = useProfile()
const wheels = useWheels()
const tape = ref<{ drive: Drive; direction?: Direction; index?: number } | null>(null)

const session = useSession()
const live = shallowRef<{ drive: Drive; direction?: Direction; unmeasured?: FinishedDrive } | null>(null)
const unmeasured = shallowRef<FinishedDrive | null>(null)
watchEffect(async () => (unmeasured.value = live.value ? null : await call('drive.unmeasured')))

const roaming = ref(false)
const canRoam = computed(() => {
  const { scan, wheels, odometry } = session.view?.roles ?? {}
  return session.kind !== 'replay' && Boolean(scan && (wheels ?? odometry))
})

const advice = computed(() => wheels.result?.missing[0] ?? wheels.result?.nextDrive)
const isTape = (kind: string): kind is Drive => kind in DRIVES

async function addFiles(): Promise<void> {
  await openPaths(
    await pickFiles({
      mode: 'openMany',
      title: 'Add runs',
      extensions: ['csv', 'tsv', 'txt', ...RECORDING_EXTENSIONS],
    }),
  )
}

function addTape(drive: Drive): void {
  const dialog = session.drivable ? live : tape
  dialog.value = { drive, direction: advice.value?.drive === drive ? advice.value.direction : undefined }
}

function typeInstead(): void {
  tape.value = live.value && { drive: live.value.drive, direction: live.value.direction }
  live.value = null
}

async function discardUnmeasured(): Promise<void> {
  await call('drive.forget')
  unmeasured.value = null
}
</script>

<template>
  <SplitPane>
    <div class="tiles">
      <button v-if="canRoam" class="plain card tile" @click="roaming = true">
        <DriveDrawing drive="roam" bare class="picture" />
        <strong>Just drive around</strong>
        <span class="muted small">The laser finds it all</span>
      </button>
      <button
        v-for="({ label, finds }, drive) in DRIVES"
        :key="drive"
        class="plain card tile"
        @click="addTape(drive)"
      >
        <DriveDrawing :drive bare class="picture" />
        <strong>{{ label }}</strong>
        <span class="muted small">{{ finds }}</span>
      </button>
      <button class="plain card tile" @click="addFiles">
        <FilePlus class="picture file" :stroke-width="1.25" aria-hidden="true" />
        <strong>Add files</strong>
        <span class="muted small">Run tables or recordings</span>
      </button>
    </div>
    <WaitingDrives v-if="!roaming" :key="store.state.name" />
    <NoticeBox v-if="unmeasured" level="warning">
      {{ DRIVES[unmeasured.drive].label }}: this drive still needs its tape measurement.
      <template #action>
        <AppButton @click="discardUnmeasured">Discard</AppButton>
        <AppButton @click="live = { drive: unmeasured.drive, unmeasured }">Measure it</AppButton>
      </template>
    </NoticeBox>
    <div class="card flush grow scroll">
      <EmptyState
        v-if="wheels.runs.length === 0"
        :icon="Route"
        title="No runs yet"
        text="With a tape measure, start with a straight line and some turns on the spot. With a laser recording, motion capture or SLAM, drop the files here."
      >
        <AppButton @click="wheels.openExample">Open the simulated example</AppButton>
      </EmptyState>
      <table v-else class="table" aria-label="Runs">
        <thead>
          <tr>
            <th>{{ count(wheels.runs.length, 'run') }}</th>
            <th class="wide">Evidence</th>
            <th><span class="visually-hidden">Actions</span></th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(run, index) in wheels.runs" :key="index">
            <th scope="row" class="name clip" :title="'path' in run ? run.path : run.name">
              {{ runName(run) }}
            </th>
            <td v-if="wheels.outcome?.problems[index]" class="wide problem">
              Not used. {{ wheels.outcome.problems[index] }}
            </td>
            <td v-else class="wide clip muted">{{ runDetail(run, wheels.outcome?.timeOffsets[index]) }}</td>
            <td class="actions number">
              <AppButton
                v-if="isTape(run.kind)"
                kind="quiet"
                :icon="Pencil"
                :label="`Edit ${runName(run)}`"
                @click="tape = { drive: run.kind, index }"
              />
              <AppButton
                kind="quiet"
                :icon="Trash2"
                :label="`Remove ${runName(run)}`"
                @click="store.edit('remove a run', { path: ['wheel_runs', index] })"
              />
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <template #side>
      <section class="card flush">
        <h2>Known so far</h2>
        <EstimateList />
      </section>
      <PlaceholderNotice />
      <FaultNotices />
      <MixedRuns v-if="wheels.mixed" />
      <NoticeBox v-if="advice" level="info">
        <strong>{{ wheels.result?.missing.length ? 'Still needed.' : 'Would help most.' }}</strong>
        {{ advice.message }}
        <template v-if="!wheels.result?.progress" #action
          ><AppButton @click="addTape(advice.drive)">Add it</AppButton></template
        >
        <template v-else-if="canRoam" #action><AppButton @click="roaming = true">Drive</AppButton></template>
      </NoticeBox>
      <NoticeBox
        v-else-if="wheels.result?.progress?.done && wheels.result.verdict.level !== 'poor'"
        level="good"
      >
        These runs are enough.
      </NoticeBox>
      <NoticeBox
        v-else-if="wheels.result?.verdict.level === 'poor' && wheels.result.faults.length === 0"
        level="error"
      >
        {{ wheels.result.verdict.message }}
      </NoticeBox>
      <NoticeBox v-for="note in wheels.outcome?.notes" :key="note" level="warning">{{ note }}</NoticeBox>
    </template>
  </SplitPane>
  <LiveDriveDialog v-if="live" v-bind="live" @close="live = null" @typed="typeInstead" />
  <LaserDriveDialog v-if="roaming" @close="roaming = false" />
  <TapeDialog v-if="tape" v-bind="tape" @close="tape = null" />
</template>

<style scoped>
.tiles {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  gap: var(--s3);
}
.tile {
  display: flex;
  flex-direction: column;
  align-items: flex-start;
  padding: var(--s3);
  border: 1px solid var(--line);
  background: var(--surface);
}
.tile:hover {
  border-color: var(--accent);
}
.picture {
  max-width: 100%;
  height: 60px;
  margin-bottom: var(--s2);
}
.file {
  width: 44px;
  color: var(--accent);
}
h2 {
  padding: var(--s4) var(--s3) var(--s1);
}
.table .name {
  max-width: 300px;
  font-weight: 500;
}
.table .actions {
  padding: 2px var(--s2);
}
.actions > * {
  vertical-align: middle;
}
.problem {
  color: var(--error);
  overflow-wrap: anywhere;
}
</style>
