<script setup lang="ts">
import { RotateCcw } from '@lucide/vue'
import { computed, nextTick, ref, shallowRef, useTemplateRef, watch } from 'vue'
import type { Direction } from '../../../main/calibration/wheels/types'
import type { FinishedDrive } from '../../../main/studio/wheels/live/methods'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import PathPlot from '../../components/PathPlot.vue'
import ReadOuts from '../../components/ReadOuts.vue'
import SegmentedControl from '../../components/SegmentedControl.vue'
import UnitSwitch from '../../components/UnitSwitch.vue'
import { call } from '../../lib/api'
import { useSpaceBar } from '../../lib/use-space-bar'
import { useProfile } from '../../shell/profile-store'
import { useSession } from '../../shell/session-store'
import { runDetail } from '../../../main/text/runs'
import DriveButton from './DriveButton.vue'
import DriveInstructions from './DriveInstructions.vue'
import {
  blankMeasurements,
  DIRECTIONS,
  DRIVES,
  measuredFields,
  measurementsOf,
  unusedName,
  type Drive,
  type Measurements,
  type StoredTapeRun,
} from './drives'
import MeasurementFields from './MeasurementFields.vue'
import { driveReadOuts, useDrive } from './use-drive'

/** With `unmeasured`, the drive was made earlier and only the tape is missing. */
const props = defineProps<{ drive: Drive; direction?: Direction; unmeasured?: FinishedDrive }>()
const emit = defineEmits<{ close: []; typed: [] }>()

const store = useProfile()
const session = useSession()
const live = useDrive()
const logging = ref(false)
const finished = shallowRef<FinishedDrive | null>(null)
const measurements = ref(blankMeasurements(props.direction))
const fields = useTemplateRef('fields')
const shown = computed(() => finished.value?.view ?? live.value)

async function measure(done: FinishedDrive): Promise<void> {
  finished.value = done
  // The odometry knows the shape of the drive; only the tape knows how it ended.
  const { direction, turns, side } = measurementsOf(done.view.pose, done.view.distance)
  measurements.value = { ...blankMeasurements(direction), turns, side }
  await nextTick()
  ;[...(fields.value?.querySelectorAll('input') ?? [])].find((input) => !input.value)?.focus()
}
if (props.unmeasured) void measure(props.unmeasured)

/** How far the simulator is with a drive. Its reply can overtake the first view that shows it driving. */
let simulated: 'asked' | 'underway' | null = null

async function toggle(): Promise<void> {
  simulated = null
  logging.value = !logging.value
  try {
    if (!logging.value) return await measure(await call('drive.finish', { drive: props.drive }))
    live.value = null
    await call('drive.start')
  } catch (error) {
    logging.value = false
    throw error
  }
}
useSpaceBar(() => !finished.value, toggle)

async function letSimulatorDrive(): Promise<void> {
  await call('simulator.returnToStart')
  await toggle()
  const { direction } = measurements.value
  const drives = {
    line: { drive: 'line', length: 4 },
    spin: { drive: 'spin', turns: 5, direction },
    square: { drive: 'square', side: 2, direction },
  } as const
  simulated = 'asked'
  await call('simulator.perform', drives[props.drive])
}
watch(
  () => session.view?.simulator,
  (simulator) => {
    if (simulated && simulator?.driver === 'drive') simulated = 'underway'
    else if (simulated === 'underway' && !simulator?.moving) void toggle()
  },
  { flush: 'sync' },
)

const runOf = (values: Measurements): StoredTapeRun =>
  ({
    kind: props.drive,
    name: unusedName(props.drive, store.profile.wheel_runs),
    ...measuredFields(props.drive, values),
    counts: finished.value?.steps,
  }) as StoredTapeRun

const byReference = computed(() => {
  const { reference, distance } = finished.value?.view ?? {}
  return reference ? measurementsOf(reference, distance ?? 0) : null
})

async function redo(): Promise<void> {
  await call('drive.forget')
  finished.value = live.value = null
}

async function submit(): Promise<void> {
  if (!finished.value) return
  await call('wheels.addRuns', { runs: [runOf(measurements.value)] })
  await call('drive.forget')
  emit('close')
}
</script>

<template>
  <AppDialog :title="DRIVES[drive].label" :width="860" @close="emit('close')" @submit="submit">
    <div class="halves panes">
      <DriveInstructions
        :drive
        :direction="measurements.direction"
        :text="finished ? 'Leave the robot where it stopped, and measure from your mark.' : undefined"
      >
        <SegmentedControl
          v-if="drive !== 'line' && !logging"
          v-model="measurements.direction"
          label="Direction"
          :options="DIRECTIONS"
        />
      </DriveInstructions>
      <div class="stack">
        <ReadOuts :values="driveReadOuts(shown)" class="figures" />
        <NoticeBox v-if="shown?.interrupted" level="warning">
          The connection was interrupted during this drive, so counts may be missing. It is safer to redo it.
        </NoticeBox>
        <template v-if="finished">
          <h3>What does the tape say?</h3>
          <div ref="fields"><MeasurementFields v-model="measurements" :drive /></div>
          <NoticeBox v-if="byReference" level="info">
            {{ session.kind === 'simulator' ? 'The simulated tape' : 'The reference topic' }} reads
            {{ runDetail(runOf(byReference)) }}.
            <template #action
              ><AppButton @click="measurements = { ...byReference }">Fill in</AppButton></template
            >
          </NoticeBox>
        </template>
        <PathPlot
          v-else-if="shown"
          class="grow"
          label="The drive so far"
          :lines="[{ label: 'By odometry', look: 'after', points: shown.path }]"
        />
        <p v-else class="waiting outlined centred grow muted">
          Put the robot on its mark. Press the space bar, drive, and press it again once the robot stands
          still.
        </p>
      </div>
    </div>
    <template #actions>
      <template v-if="finished">
        <UnitSwitch v-if="drive !== 'spin'" />
        <span class="grow" />
        <AppButton :icon="RotateCcw" @click="redo">Redo the drive</AppButton>
        <AppButton type="submit" kind="primary">Add run</AppButton>
      </template>
      <template v-else>
        <AppButton v-if="!logging" kind="quiet" @click="emit('typed')">Type an earlier drive</AppButton>
        <span class="grow" />
        <AppButton v-if="session.kind === 'simulator' && !logging" @click="letSimulatorDrive"
          >Let the simulator drive it</AppButton
        >
        <DriveButton :driving="logging" @click="toggle">Stop</DriveButton>
      </template>
    </template>
  </AppDialog>
</template>

<style scoped>
.panes {
  min-height: 370px;
}
.waiting {
  padding: var(--s6);
  text-align: center;
}
.panes .figures {
  grid-template-columns: 1fr 1fr;
}
</style>
