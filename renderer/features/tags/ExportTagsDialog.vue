<script setup lang="ts">
import { ref, watchEffect } from 'vue'
import type { TagFormat } from '../../../main/profile/tags/entries'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SelectField from '../../components/SelectField.vue'
import { call } from '../../lib/api'
import { pickFile } from '../../shell/prompts'
import { useShell } from '../../shell/store'

const emit = defineEmits<{ close: [] }>()
const FORMATS: { value: TagFormat; label: string; file: string }[] = [
  { value: 'csv', label: 'CSV, for a spreadsheet', file: 'tags.csv' },
  { value: 'duckietown-db', label: 'Duckietown apriltagsDB.yaml', file: 'apriltagsDB.yaml' },
  { value: 'duckietown-map', label: 'Duckietown map tags', file: 'map-tags.yaml' },
  { value: 'apriltag-ros1', label: 'apriltag_ros for ROS 1', file: 'tags.yaml' },
  { value: 'apriltag-ros2', label: 'apriltag_ros for ROS 2', file: 'tags.yaml' },
]
const format = ref<TagFormat>('csv')
const notes = ref<string[] | null>(null)
watchEffect(async () => (notes.value = await call('tags.export', { format: format.value })))

async function save(): Promise<void> {
  const { file } = FORMATS.find(({ value }) => value === format.value)!
  const path = await pickFile({
    mode: 'save',
    title: 'Export the tags',
    extensions: [file.split('.')[1]],
    suggestedName: file,
  })
  if (!path) return
  await call('tags.export', { format: format.value, path })
  useShell().notify('good', `Wrote ${path}.`)
  emit('close')
}
</script>

<template>
  <AppDialog title="Export the tags" @close="emit('close')" @submit="save">
    <SelectField v-model="format" label="Format" :options="FORMATS" />
    <NoticeBox v-if="notes?.length === 0" level="good">This format holds all that the list says.</NoticeBox>
    <NoticeBox v-for="note in notes" :key="note" level="warning">{{ note }}</NoticeBox>
    <template #actions>
      <AppButton @click="emit('close')">Cancel</AppButton>
      <AppButton kind="primary" type="submit">Save…</AppButton>
    </template>
  </AppDialog>
</template>
