<script setup lang="ts">
import { Check, FolderOutput, Save } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import AppButton from '../../components/AppButton.vue'
import CheckField from '../../components/CheckField.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SelectField from '../../components/SelectField.vue'
import SplitPane from '../../components/SplitPane.vue'
import { call } from '../../lib/api'
import { count } from '../../../main/text/format'
import { useProfile } from '../../shell/profile-store'
import { pickFile } from '../../shell/prompts'
import LabView from './LabView.vue'
import { useTags } from './store'
import VerdictNotice from './VerdictNotice.vue'

const tags = useTags()
const store = useProfile()
const located = computed(() => tags.solution?.robots.map(({ name }) => name) ?? [])
const robot = ref(tags.config.robot ?? (located.value.length === 1 ? located.value[0] : ''))
const robots = computed(() => [
  { value: '', label: 'None of these' },
  ...[...new Set([...located.value, robot.value])]
    .filter(Boolean)
    .map((name) => ({ value: name, label: name })),
])
const unsurveyed = computed(
  () => tags.solution?.fixed.filter(({ kind, surveyed }) => kind === 'tag' && !surveyed) ?? [],
)
const placeTags = ref(false)
const clicked = ref(false)
watch([robot, placeTags], () => (clicked.value = false))
const applied = computed(() => clicked.value && store.state.undo === 'apply the solved tags')
const stored = ref<string | null>(null)

async function apply(): Promise<void> {
  await call('tags.apply', { path: tags.path, robot: robot.value || null, placeTags: placeTags.value })
  clicked.value = true
}

async function storeFiles(): Promise<void> {
  const folder = await pickFile({
    mode: 'save',
    title: 'Name a folder for the results',
    extensions: [],
    suggestedName: 'tag-results',
  })
  if (!folder || !tags.path) return
  await call('tags.store', { path: tags.path, folder })
  stored.value = folder
}
</script>

<template>
  <SplitPane>
    <LabView />
    <template #side>
      <VerdictNotice />
      <section class="card stack">
        <h2>Apply to {{ store.state.name }}</h2>
        <SelectField
          v-model="robot"
          label="This profile’s robot"
          hint="Live, its pose from the tags corrects the odometry."
          :options="robots"
        />
        <template v-if="unsurveyed.length">
          <CheckField
            v-model="placeTags"
            :label="`Write the solved poses of ${count(unsurveyed.length, 'tag')} into the list`"
          />
          <p v-if="placeTags" class="muted small">From then on they count as surveyed, and anchor the map.</p>
        </template>
        <NoticeBox v-if="applied" level="good">
          The profile has this result.
          <template #action><AppButton @click="call('profile.undo')">Undo</AppButton></template>
        </NoticeBox>
        <AppButton v-else kind="primary" :icon="Check" :disabled="!tags.current" @click="apply"
          >Apply to the profile</AppButton
        >
      </section>
      <section class="card stack">
        <h2>Keep the results</h2>
        <p class="muted">
          {{
            tags.path
              ? 'A folder gets the trajectories, the poses of watchtowers and tags, and the graph.'
              : 'Live, only the last seconds are solved. Record the lab to store whole trajectories.'
          }}
        </p>
        <div class="row">
          <AppButton :icon="Save" :disabled="!store.state.dirty" @click="store.save"
            >Save the profile</AppButton
          >
          <AppButton :icon="FolderOutput" :disabled="!tags.current || !tags.path" @click="storeFiles"
            >Store the files…</AppButton
          >
        </div>
        <NoticeBox v-if="stored" level="good">Wrote {{ stored }}.</NoticeBox>
      </section>
    </template>
  </SplitPane>
</template>
