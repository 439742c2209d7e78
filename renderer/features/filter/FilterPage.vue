<script setup lang="ts">
import { computed } from 'vue'
import WizardFrame from '../../components/WizardFrame.vue'
import HealthNotice from '../health/HealthNotice.vue'
import ApplyStep from './ApplyStep.vue'
import CompareStep from './CompareStep.vue'
import DataStep from './DataStep.vue'
import SourcesStep from './SourcesStep.vue'
import { useFilter, type FilterStep } from './store'
import TuneStep from './TuneStep.vue'

const filter = useFilter()
const VIEWS = { data: DataStep, sources: SourcesStep, tune: TuneStep, compare: CompareStep, apply: ApplyStep }

const steps = computed((): { id: FilterStep; label: string; blocked?: string }[] => {
  const noData = filter.setup ? undefined : 'Choose a recording first.'
  const noRun =
    noData ??
    (filter.before ? undefined : filter.failure ? 'The filter cannot run yet.' : 'Running the filter…')
  return [
    { id: 'data', label: 'Data' },
    { id: 'sources', label: 'Sources', blocked: noData },
    { id: 'tune', label: 'Tune', blocked: noRun },
    { id: 'compare', label: 'Compare', blocked: noRun },
    { id: 'apply', label: 'Apply', blocked: noRun },
  ]
})
</script>

<template>
  <WizardFrame v-model="filter.step" title="Filter" :steps>
    <template #head
      ><HealthNotice concern="filter" :paths="[filter.path, filter.imported?.path]" :live="!filter.path"
    /></template>
    <component :is="VIEWS[filter.step]" />
  </WizardFrame>
</template>
