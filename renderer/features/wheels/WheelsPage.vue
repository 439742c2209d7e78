<script setup lang="ts">
import { computed, watchEffect } from 'vue'
import WizardFrame from '../../components/WizardFrame.vue'
import { useSession } from '../../shell/session-store'
import HealthNotice from '../health/HealthNotice.vue'
import ApplyStep from './ApplyStep.vue'
import ImportDialog from './ImportDialog.vue'
import RecordingDialog from './RecordingDialog.vue'
import ResultStep from './ResultStep.vue'
import RobotStep from './RobotStep.vue'
import RunsStep from './RunsStep.vue'
import SidesStep from './SidesStep.vue'
import { useWheels, type WheelsStep } from './store'

const wheels = useWheels()
const session = useSession()
watchEffect(() => {
  if (wheels.step === 'sides' && !session.drivable) wheels.step = 'robot'
})

/** A table's faults come with its calibration. */
const recordings = computed(() => wheels.runs.flatMap((run) => (run.kind === 'recording' ? run.path : [])))

const VIEWS = { robot: RobotStep, sides: SidesStep, runs: RunsStep, result: ResultStep, apply: ApplyStep }

const steps = computed((): { id: WheelsStep; label: string; blocked?: string }[] => [
  { id: 'robot', label: 'Dimensions' },
  ...(session.drivable ? [{ id: 'sides', label: 'Sides' } as const] : []),
  { id: 'runs', label: 'Runs' },
  { id: 'result', label: 'Result', blocked: wheels.runs.length > 0 ? undefined : 'Add a run first.' },
  { id: 'apply', label: 'Apply', blocked: wheels.determined ? undefined : 'Nothing to apply yet.' },
])
</script>

<template>
  <WizardFrame v-model="wheels.step" title="Wheels" :steps>
    <template #head><HealthNotice concern="wheels" :paths="recordings" :live="session.drivable" /></template>
    <component :is="VIEWS[wheels.step]" />
  </WizardFrame>
  <RecordingDialog
    v-if="wheels.importingRecording"
    :key="wheels.importingRecording"
    :path="wheels.importingRecording"
    @close="wheels.importingRecording = null"
  />
  <ImportDialog
    v-if="wheels.importing"
    :key="wheels.importing.join()"
    :paths="wheels.importing"
    @close="wheels.importing = null"
  />
</template>
