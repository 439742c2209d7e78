<script setup lang="ts">
import { Check, CircleCheck, TriangleAlert } from '@lucide/vue'
import { computed, onUnmounted, ref, shallowRef } from 'vue'
import type { LaserDriveView } from '../../../main/studio/wheels/live/laser/drive'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import { call, onEvent } from '../../lib/api'
import { clock, count } from '../../../main/text/format'
import { useSpaceBar } from '../../lib/use-space-bar'
import { useSession } from '../../shell/session-store'
import DriveButton from './DriveButton.vue'
import DriveDrawing from './DriveDrawing.vue'
import { inUnit } from '../../../main/text/estimates'
import { seeksMount } from './mount'
import { useWheels } from './store'

const DRAWINGS = { line: 'ahead', spin: 'spin', square: 'square' } as const

const emit = defineEmits<{ close: [] }>()
const session = useSession()
const wheels = useWheels()

const driving = ref(false)
const drive = shallowRef<LaserDriveView | null>(null)
const estimate = computed(() => (driving.value ? drive.value?.estimate : null))
const trouble = computed(() => driving.value && (drive.value?.trouble ?? estimate.value?.faults[0]?.message))
const done = computed(() => estimate.value?.progress?.done)
const headline = computed(() => {
  if (!driving.value) return 'Press the space bar, then drive.'
  return trouble.value ? 'Stop the robot.' : (estimate.value?.progress?.next ?? 'Starting…')
})

let pending = false
async function toggle(): Promise<void> {
  if (pending) return
  pending = true
  try {
    if (driving.value) {
      await call('laserDrive.finish').finally(() => (driving.value = false))
      emit('close')
      if (drive.value?.estimate?.progress?.done) wheels.show('result')
    } else {
      drive.value = null
      await call('laserDrive.start')
      driving.value = true
    }
  } finally {
    pending = false
  }
}
useSpaceBar(() => true, toggle)

let simulatorDrives = false
async function letSimulatorDrive(): Promise<void> {
  await toggle()
  await call('simulator.followRoute')
  simulatorDrives = true
}

const stopListening = onEvent('laserDrive', (event) => (drive.value = event.drive))
onUnmounted(() => {
  stopListening()
  void call('laserDrive.leave')
  if (simulatorDrives && session.kind === 'simulator') void call('simulator.stop')
})
</script>

<template>
  <AppDialog title="Just drive around" :width="940" @close="emit('close')">
    <div class="halves panes">
      <div class="advice outlined stack" :class="{ done: done && !trouble }">
        <p class="headline" role="status">{{ headline }}</p>
        <TriangleAlert v-if="trouble" class="sign" :stroke-width="1.25" aria-hidden="true" />
        <CircleCheck v-else-if="done" class="sign" :stroke-width="1.25" aria-hidden="true" />
        <DriveDrawing
          v-else
          :drive="estimate?.nextDrive ? DRAWINGS[estimate.nextDrive.drive] : 'roam'"
          :direction="estimate?.nextDrive?.direction"
          bare
          class="drawing"
        />
      </div>
      <div class="stack">
        <NoticeBox v-if="trouble" level="warning">{{ trouble }}</NoticeBox>
        <template v-if="estimate?.progress">
          <table class="table" aria-label="How well each value is known">
            <thead>
              <tr>
                <th>Value</th>
                <th class="wide">Known</th>
                <th class="number">95% interval</th>
              </tr>
            </thead>
            <tbody>
              <tr
                v-for="{ name, label, known, halfWidth, goal, unit } in estimate.progress.parameters"
                :key="name"
              >
                <th scope="row">{{ label }}</th>
                <td class="wide">
                  <div class="row" :title="`The goal is ± ${inUnit(goal, unit, goal)}`">
                    <progress class="grow" :value="known" :aria-label="label" />
                    <Check
                      :size="16"
                      :class="{ open: known < 1 }"
                      role="img"
                      aria-label="Known well enough"
                    />
                  </div>
                </td>
                <td v-if="halfWidth === null" class="number interval muted">Not yet</td>
                <td v-else class="number interval">± {{ inUnit(halfWidth, unit, halfWidth) }}</td>
              </tr>
            </tbody>
          </table>
          <p v-if="estimate.excluded.length > 0" class="muted small">
            {{ count(estimate.excluded.length, 'span') }} left out so far.
            {{ estimate.excluded.at(-1)?.reason }}
          </p>
        </template>
        <template v-else-if="!driving">
          <h3>No tape measure needed</h3>
          <p>
            The laser sees how the robot really moves. That gives both radii, the baseline, where the laser
            sits, and how late its scans are stamped.
          </p>
          <p>
            Choose a floor with grip, with walls or furniture in view and few people about. Drive gently, and
            follow the instruction on the left. It tells you when to stop.
          </p>
          <p class="muted">The drive is recorded to a file as it goes, and becomes a run of this profile.</p>
          <NoticeBox v-if="!wheels.runs.every(seeksMount)" level="info"
            >This drive cannot share a fit with runs that follow the axle. You will be asked which to
            keep.</NoticeBox
          >
        </template>
      </div>
    </div>
    <template #actions>
      <span v-if="driving" class="grow muted">Recording {{ clock(drive?.seconds ?? 0) }}</span>
      <AppButton v-else-if="session.kind === 'simulator'" @click="letSimulatorDrive"
        >Let the simulator drive it</AppButton
      >
      <DriveButton :driving @click="toggle">Stop and add the run</DriveButton>
    </template>
  </AppDialog>
</template>

<style scoped>
.panes {
  min-height: 380px;
}
.advice {
  align-items: center;
  justify-content: space-evenly;
  padding: var(--s4);
}
.done {
  background: var(--good-soft);
}
.headline {
  display: grid;
  place-items: center;
  min-height: 110px;
  font-size: var(--text-xxl);
  font-weight: 650;
  line-height: 1.2;
  text-align: center;
  text-wrap: balance;
}
.drawing {
  height: 210px;
}
.sign {
  width: 140px;
  height: 210px;
  color: var(--warning);
}
.done .sign {
  color: var(--good);
}
.table th {
  position: static;
  white-space: nowrap;
}
.interval {
  min-width: 110px;
}
progress {
  width: 100%;
}
.open {
  visibility: hidden;
}
</style>
