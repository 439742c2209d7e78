<script setup lang="ts">
import { computed } from 'vue'
import WizardFrame from '../../components/WizardFrame.vue'
import { useSession } from '../../shell/session-store'
import HealthNotice from '../health/HealthNotice.vue'
import ApplyStep from './ApplyStep.vue'
import AttributeStep from './AttributeStep.vue'
import DataStep from './DataStep.vue'
import MountsStep from './MountsStep.vue'
import SolveStep from './SolveStep.vue'
import { useTags, type TagsStep } from './store'

const tags = useTags()
const session = useSession()
const VIEWS = {
  data: DataStep,
  attribute: AttributeStep,
  mounts: MountsStep,
  solve: SolveStep,
  apply: ApplyStep,
}

const steps = computed((): { id: TagsStep; label: string; blocked?: string }[] => {
  // A live solution goes for a moment on each change to the list, and the step must not flicker with it.
  const noData = tags.path || session.kind ? undefined : 'Choose a recording or watch live first.'
  const unsolved = tags.solution?.fixed.length
    ? undefined
    : tags.solving
      ? 'Solving…'
      : 'Nothing is on the map yet.'
  return [
    { id: 'data', label: 'Data' },
    { id: 'attribute', label: 'Attribute' },
    { id: 'mounts', label: 'Mounts' },
    { id: 'solve', label: 'Solve', blocked: noData },
    { id: 'apply', label: 'Apply', blocked: noData ?? unsolved },
  ]
})
</script>

<template>
  <WizardFrame v-model="tags.step" title="Tags" :steps>
    <template #head><HealthNotice concern="tags" :paths="[tags.path]" :live="!tags.path" /></template>
    <component :is="VIEWS[tags.step]" />
    <template #actions
      ><span v-if="tags.solving && tags.solution" class="muted" role="status">Solving…</span></template
    >
  </WizardFrame>
</template>
