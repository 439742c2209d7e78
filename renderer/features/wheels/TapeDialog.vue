<script setup lang="ts">
import { ref } from 'vue'
import type { Direction } from '../../../main/calibration/wheels/types'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import NumberField from '../../components/NumberField.vue'
import SegmentedControl from '../../components/SegmentedControl.vue'
import { call } from '../../lib/api'
import { count, millimetres } from '../../../main/text/format'
import { useProfile } from '../../shell/profile-store'
import DriveInstructions from './DriveInstructions.vue'
import {
  blankMeasurements,
  DIRECTIONS,
  DRIVES,
  measuredFields,
  SHORTEST_DRIVE,
  unusedName,
  type Drive,
  type StoredTapeRun,
} from './drives'
import LengthField from '../../components/LengthField.vue'
import MeasurementFields from './MeasurementFields.vue'
import UnitSwitch from '../../components/UnitSwitch.vue'

/** With `index`, that run of the profile is edited; without, one is added. */
const props = defineProps<{ drive: Drive; direction?: Direction; index?: number }>()
const emit = defineEmits<{ close: [] }>()

const store = useProfile()
const existing =
  props.index === undefined ? undefined : (store.profile.wheel_runs[props.index] as StoredTapeRun)
const { left_radius, right_radius, baseline } = existing?.driven_with ?? store.profile.wheels
/** Counts logged along the drive say more than totals could, so they are kept as they are. */
const logged = (existing?.counts?.length ?? 0) > 1 ? existing?.counts : undefined

const measurements = ref({ ...blankMeasurements(props.direction), ...existing })
const source = ref(existing?.counts ? 'counts' : 'odometry')
const planned = ref((existing?.kind === 'line' && existing.planned) || null)
const left = ref(existing?.counts?.[0]?.[0] ?? null)
const right = ref(existing?.counts?.[0]?.[1] ?? null)

const SOURCES = [
  { value: 'odometry', label: 'By its odometry' },
  { value: 'counts', label: 'By encoder counts' },
]

async function submit(): Promise<void> {
  const travel =
    source.value === 'counts'
      ? { counts: logged ?? [[left.value, right.value]] }
      : { driven_with: { left_radius, right_radius, baseline }, planned: planned.value ?? undefined }
  const name = existing?.name ?? unusedName(props.drive, store.profile.wheel_runs)
  // The form submits only when every field that it shows is filled in.
  const run = {
    kind: props.drive,
    name,
    ...measuredFields(props.drive, measurements.value),
    ...travel,
  } as StoredTapeRun
  if (props.index === undefined) await call('wheels.addRuns', { runs: [run] })
  else await store.edit('change a run', { path: ['wheel_runs', props.index], value: run })
  emit('close')
}
</script>

<template>
  <AppDialog
    :title="existing?.name ?? DRIVES[drive].label"
    :width="800"
    @close="emit('close')"
    @submit="submit"
  >
    <div class="halves">
      <DriveInstructions :drive :direction="measurements.direction" />
      <div class="stack">
        <h3>What the tape says</h3>
        <SegmentedControl
          v-if="drive !== 'line'"
          v-model="measurements.direction"
          label="Direction"
          :options="DIRECTIONS"
        />
        <MeasurementFields v-model="measurements" :drive />
        <h3>What the robot says</h3>
        <p v-if="logged" class="muted">
          Its counts were logged at {{ count(logged.length, 'point') }} of the drive.
        </p>
        <template v-else>
          <SegmentedControl
            v-if="drive !== 'square'"
            v-model="source"
            label="The robot’s reading"
            :options="SOURCES"
          />
          <div v-if="source === 'counts'" class="fields">
            <NumberField v-model="left" label="Left counts" hint="End minus start" />
            <NumberField v-model="right" label="Right counts" hint="End minus start" />
          </div>
          <template v-else>
            <LengthField
              v-if="drive === 'line'"
              v-model="planned"
              label="Distance by odometry"
              :least="SHORTEST_DRIVE"
            />
            <p class="muted small">
              Its own odometry must have steered this drive{{ drive === 'line' ? '' : ' and ended it' }}, set
              to radii of {{ millimetres(left_radius, 2) }} and {{ millimetres(right_radius, 2) }} and a
              baseline of {{ millimetres(baseline, 2) }}.
            </p>
          </template>
        </template>
      </div>
    </div>
    <template #actions>
      <UnitSwitch v-if="drive !== 'spin'" />
      <span class="grow" />
      <AppButton @click="emit('close')">Cancel</AppButton>
      <AppButton type="submit" kind="primary">{{ existing ? 'Keep changes' : 'Add run' }}</AppButton>
    </template>
  </AppDialog>
</template>
