<script setup lang="ts">
import { computed, ref } from 'vue'
import type { FilterSource } from '../../../main/estimation/fusion/config'
import AppButton from '../../components/AppButton.vue'
import CheckField from '../../components/CheckField.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SelectField from '../../components/SelectField.vue'
import { useProfile, useSetting } from '../../shell/profile-store'
import MountDialog from './MountDialog.vue'
import SourceDialog from './SourceDialog.vue'
import SourceGrid, { type SourceList } from './SourceGrid.vue'
import { useFilter } from './store'

const MODELS = [
  { value: 'robot_localization', label: 'robot_localization' },
  { value: 'holonomic', label: 'Holonomic (eidos_transform)' },
] as const
const OWNERS = [
  { value: 'ekf', label: 'The two filters' },
  { value: 'broadcaster', label: 'The broadcaster, from a SLAM pose' },
  { value: 'none', label: 'Another node' },
] as const
const LISTS = { odom_sources: 'Add an odom source…', map_sources: 'Add a map source…' }

const filter = useFilter()
const store = useProfile()
const model = useSetting('filter', 'model', 'the filter model')
const owner = useSetting('filter', 'map_to_odom', 'the owner of map→odom')
const planar = useSetting('filter', 'two_d_mode', 'the flat floor setting')
const dynamic = useSetting('filter', 'dynamic_process_noise', 'dynamic process noise')
const mapOnly = computed({
  get: () => store.profile.filter.global.map_sources_only,
  set: (value) =>
    void store.edit('change the global filter’s sources', {
      path: ['filter', 'global', 'map_sources_only'],
      value,
    }),
})
const editing = ref<{ list: SourceList; index: number } | null>(null)
const mounting = ref(false)

const lists = computed(() => filter.setup?.filter ?? { odom_sources: [], map_sources: [] })
const offered = computed(() => filter.setup?.offered ?? [])
const edited = computed(() => editing.value && lists.value[editing.value.list][editing.value.index])

const change = (list: SourceList, sources: FilterSource[]): Promise<void> => filter.setSources(list, sources)

async function add(list: SourceList, event: Event): Promise<void> {
  const select = event.target as HTMLSelectElement
  const source = offered.value.find(({ topic }) => topic === select.value)
  select.value = ''
  if (source)
    await change(list, [
      ...lists.value[list],
      list === 'map_sources' && source.type === 'odom' ? { ...source, fuse: ['x', 'y', 'yaw'] } : source,
    ])
}

async function keep(source: FilterSource): Promise<void> {
  if (!editing.value) return
  const { list, index } = editing.value
  await change(
    list,
    lists.value[list].map((other, i) => (i === index ? source : other)),
  )
  editing.value = null
}
</script>

<template>
  <div class="step stack scroll">
    <section class="card settings">
      <SelectField v-model="model" label="Model" :options="[...MODELS]" />
      <SelectField v-model="owner" label="map→odom comes from" :options="[...OWNERS]" />
      <div>
        <CheckField v-model="planar" label="Flat floor (two_d_mode)" />
        <CheckField v-model="dynamic" label="Process noise grows with speed" />
        <CheckField v-model="mapOnly" label="The global filter fuses map sources only" />
      </div>
      <AppButton @click="mounting = true">Sensor mounts…</AppButton>
    </section>
    <section class="card flush">
      <SourceGrid
        :lists
        :planar
        :present="offered.map(({ topic }) => topic)"
        @change="change"
        @edit="(list, index) => (editing = { list, index })"
      />
      <div class="adders row">
        <select
          v-for="(label, list) in LISTS"
          :key="list"
          class="control"
          :aria-label="label"
          @change="add(list, $event)"
        >
          <option value="">{{ label }}</option>
          <option v-for="{ topic } in offered" :key="topic">{{ topic }}</option>
        </select>
      </div>
    </section>
    <NoticeBox v-if="filter.failure" level="error">{{ filter.failure }}</NoticeBox>
    <NoticeBox v-for="warning in filter.before?.warnings" :key="warning" level="warning">{{
      warning
    }}</NoticeBox>
  </div>
  <SourceDialog
    v-if="edited"
    :source="edited"
    :topics="offered.filter(({ type }) => type === edited?.type).map(({ topic }) => topic)"
    @keep="keep"
    @close="editing = null"
  />
  <MountDialog v-if="mounting" @close="mounting = false" />
</template>

<style scoped>
.step {
  height: 100%;
}
.settings {
  display: grid;
  grid-template-columns: 1fr 1fr auto auto;
  align-items: center;
  gap: var(--s5);
}
.adders {
  padding: var(--s3);
  border-top: 1px solid var(--line);
}
.adders select {
  width: 220px;
}
</style>
