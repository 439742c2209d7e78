<script setup lang="ts">
import { Bot } from '@lucide/vue'
import { computed, ref, shallowRef } from 'vue'
import type { Placement } from '../../../main/estimation/tags/config'
import type { OutputOf } from '../../../main/studio/studio'
import AppButton from '../../components/AppButton.vue'
import EmptyState from '../../components/EmptyState.vue'
import SelectField from '../../components/SelectField.vue'
import SplitPane from '../../components/SplitPane.vue'
import { call } from '../../lib/api'
import { useProfile } from '../../shell/profile-store'
import MountDrawing from './MountDrawing.vue'
import PlacementFields from './PlacementFields.vue'
import { useTags } from './store'

const tags = useTags()
const store = useProfile()
const defaults = shallowRef<OutputOf<'tags.defaultMounts'>>()
void call('tags.defaultMounts').then((mounts) => (defaults.value = mounts))

const chosen = ref(tags.config.robot)
const robot = computed({
  get: () => tags.robots.find((name) => name === chosen.value) ?? tags.robots[0],
  set: (name) => (chosen.value = name),
})
const own = computed(() => tags.config.mounts[robot.value] ?? {})
const mounts = computed(() => defaults.value && { ...defaults.value, ...own.value })

const PARTS = [
  { part: 'tag', title: 'Its tag' },
  { part: 'camera', title: 'Its camera' },
] as const

function set(part: 'tag' | 'camera', value?: Placement): Promise<void> {
  return store.edit(`change the ${part} of ${robot.value}`.slice(0, 200), {
    path: ['tags', 'mounts', robot.value, part],
    value,
  })
}
</script>

<template>
  <SplitPane :side="440">
    <div class="card stack grow">
      <EmptyState
        v-if="!robot"
        :icon="Bot"
        title="No robot yet"
        text="Give a tag the kind Robot and a name, and set its mounts here."
      />
      <template v-else-if="mounts">
        <MountDrawing
          v-for="view in ['side', 'top'] as const"
          :key="view"
          v-bind="mounts"
          :view
          :base-height="tags.config.base_height"
        />
        <p class="muted small">
          The arrow points to the top of the tag as the table shows it. The body is only a sketch.
        </p>
      </template>
    </div>
    <template v-if="robot && mounts" #side>
      <div class="card">
        <SelectField
          v-model="robot"
          label="Robot"
          :options="tags.robots.map((name) => ({ value: name, label: name }))"
        />
      </div>
      <section v-for="{ part, title } in PARTS" :key="part" class="card stack" :aria-label="title">
        <div class="title row">
          <h2 class="grow">{{ title }}</h2>
          <AppButton v-if="own[part]" kind="quiet" @click="set(part)">Use the default</AppButton>
          <span v-else class="muted small">The default</span>
        </div>
        <PlacementFields
          :model-value="mounts[part]"
          :axes="['Forward', 'Left', 'Up']"
          :camera="part === 'camera'"
          @update:model-value="set(part, $event)"
        />
      </section>
    </template>
  </SplitPane>
</template>

<style scoped>
.title {
  height: 20px;
}
</style>
