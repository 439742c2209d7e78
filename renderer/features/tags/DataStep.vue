<script setup lang="ts">
import { FileInput, Radio } from '@lucide/vue'
import AppButton from '../../components/AppButton.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import RecordingChooser from '../../components/RecordingChooser.vue'
import SplitPane from '../../components/SplitPane.vue'
import { call } from '../../lib/api'
import { count, fileName, grouped } from '../../../main/text/format'
import { useSession } from '../../shell/session-store'
import LabView from './LabView.vue'
import { useTags } from './store'

const tags = useTags()
const session = useSession()

async function watchLive(): Promise<void> {
  if (!session.kind && !(await session.startSimulator())) return
  await tags.choose(null)
  if (session.kind === 'simulator') await call('simulator.followRoute')
}
</script>

<template>
  <SplitPane :side="440">
    <LabView />
    <template #side>
      <section class="card stack">
        <h2>The list of tags</h2>
        <p v-if="tags.config.list.length">
          {{ count(tags.config.list.length, 'tag') }} listed,
          {{ grouped(tags.config.list.filter(({ pose }) => pose).length) }} surveyed.
        </p>
        <p v-else class="muted">
          Import apriltagsDB.yaml, a Duckietown map, apriltag_ros settings or a CSV file. Without a list,
          start from what was seen.
        </p>
        <div class="row">
          <AppButton :icon="FileInput" @click="tags.pickLists">Import a list…</AppButton>
          <AppButton v-if="tags.simulated" @click="call('tags.useSimulated')"
            >Use the simulated lab’s list</AppButton
          >
        </div>
        <NoticeBox
          v-for="file in tags.imported"
          :key="file.name"
          :level="file.notes.length ? 'warning' : 'good'"
        >
          Read {{ count(file.count, 'tag') }} from {{ file.name }}. {{ file.notes.join(' ') }}
        </NoticeBox>
      </section>
      <section class="card stack">
        <h2>What was seen</h2>
        <p v-if="tags.path || session.kind" class="row" :title="tags.path ?? undefined">
          <strong class="clip">{{ tags.path ? fileName(tags.path) : 'Live' }}</strong>
          <span v-if="tags.solution" class="muted number">
            {{
              count(
                tags.solution.evidence.reduce((sum, tag) => sum + tag.count, 0),
                'sighting',
              )
            }}
            of {{ count(tags.solution.evidence.length, 'tag') }}
          </span>
          <span v-else-if="!tags.path" class="muted">No tag has been seen yet.</span>
        </p>
        <NoticeBox v-for="warning in tags.warnings" :key="warning" level="warning">{{ warning }}</NoticeBox>
        <RecordingChooser @chosen="tags.choose" />
        <div v-if="tags.path || !session.kind || session.kind === 'simulator'">
          <AppButton :icon="Radio" @click="watchLive">
            {{ session.kind && session.kind !== 'simulator' ? 'Watch live' : 'Watch the simulated lab live' }}
          </AppButton>
        </div>
      </section>
    </template>
  </SplitPane>
</template>
