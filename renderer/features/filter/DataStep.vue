<script setup lang="ts">
import { Activity, FileInput } from '@lucide/vue'
import { computed } from 'vue'
import AppButton from '../../components/AppButton.vue'
import EmptyState from '../../components/EmptyState.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import RecordingChooser from '../../components/RecordingChooser.vue'
import SelectField from '../../components/SelectField.vue'
import SplitPane from '../../components/SplitPane.vue'
import { clock, fileName } from '../../../main/text/format'
import { YAML_EXTENSIONS } from '../../shell/profile-store'
import { pickFile } from '../../shell/prompts'
import { useFilter } from './store'
import TrajectoryPlot from './TrajectoryPlot.vue'

const filter = useFilter()
const reference = computed({
  get: () => filter.reference ?? '',
  set: (topic) => (filter.reference = topic || null),
})
const references = computed(() => [
  { value: '', label: 'None: judge by the innovations' },
  ...(filter.setup?.references.map((name) => ({ value: name, label: name })) ?? []),
])

async function importConfig(): Promise<void> {
  const path = await pickFile({
    mode: 'open',
    title: 'The robot’s filter configuration',
    extensions: YAML_EXTENSIONS,
  })
  if (path) await filter.importConfig(path)
}
</script>

<template>
  <SplitPane :side="440">
    <template v-if="filter.before">
      <NoticeBox v-if="filter.before.warnings.length > 0" level="warning">
        {{ filter.before.warnings[0] }}
        <template #action>
          <AppButton @click="filter.step = 'sources'">
            {{
              filter.before.warnings.length > 1
                ? `See all ${filter.before.warnings.length}`
                : 'See the sources'
            }}
          </AppButton>
        </template>
      </NoticeBox>
      <TrajectoryPlot class="card grow" :before="filter.before" />
    </template>
    <div v-else class="card grow">
      <EmptyState
        :icon="Activity"
        :title="
          !filter.path
            ? 'Find the noise from your own recording'
            : filter.failure
              ? 'The filter cannot run yet'
              : 'Running the filter…'
        "
        :text="
          filter.failure ??
          'A minute or two of ordinary driving is enough: speed up, slow down and turn both ways. No ground truth is needed.'
        "
      />
    </div>
    <template #side>
      <section class="card stack">
        <h2>Recording</h2>
        <p v-if="filter.path && filter.setup" class="row" :title="filter.path">
          <strong class="clip">{{ fileName(filter.path) }}</strong>
          <span class="muted number">{{ clock(filter.setup.duration) }}</span>
        </p>
        <RecordingChooser @chosen="filter.choose" />
        <SelectField v-if="filter.setup" v-model="reference" label="Reference" :options="references" />
      </section>
      <section class="card stack">
        <h2>The filter on your robot</h2>
        <p class="muted">
          Start from its robot_localization or eidos_transform file, so that tuned values carry over.
        </p>
        <div><AppButton :icon="FileInput" @click="importConfig">Import its configuration…</AppButton></div>
        <template v-if="filter.imported">
          <NoticeBox level="good">Imported {{ fileName(filter.imported.path) }}.</NoticeBox>
          <NoticeBox v-if="filter.imported.notModelled.length > 0" level="warning">
            Not modelled, and kept as they are on export: {{ filter.imported.notModelled.join(', ') }}.
          </NoticeBox>
          <NoticeBox v-for="note in filter.imported.notes" :key="note" level="info">{{ note }}</NoticeBox>
        </template>
      </section>
    </template>
  </SplitPane>
</template>
