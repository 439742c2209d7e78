<script setup lang="ts">
import { computed, ref, shallowRef, watch, watchEffect } from 'vue'
import type { ExportFormat } from '../../../main/studio/export/methods'
import type { OutputOf } from '../../../main/studio/studio'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SegmentedControl from '../../components/SegmentedControl.vue'
import TextField from '../../components/TextField.vue'
import { call, messageOf } from '../../lib/api'
import { fileName } from '../../lib/format'
import { YAML_EXTENSIONS } from '../../shell/profile-store'
import { pickFile } from '../../shell/prompts'
import { useShell } from '../../shell/store'

const FORMATS: { value: ExportFormat; label: string; file: string }[] = [
  { value: 'diff-drive', label: 'diff_drive_controller', file: 'diff_drive_controller.yaml' },
  { value: 'robot-localization', label: 'robot_localization', file: 'ekf.yaml' },
  { value: 'eidos', label: 'eidos_transform', file: 'eidos_transform.yaml' },
]

const { initial } = defineProps<{ initial: ExportFormat }>()
const emit = defineEmits<{ close: [] }>()
const shell = useShell()
const format = ref(initial)
const into = ref<string>()
watch(format, () => (into.value = undefined), { flush: 'sync' })
const controller = ref('')
const options = computed(() => ({
  format: format.value,
  into: into.value,
  controller: controller.value || undefined,
}))
const preview = shallowRef<OutputOf<'export.preview'> | null>(null)
const problem = ref<string | null>(null)

watchEffect(async () => {
  problem.value = null
  preview.value = await call('export.preview', options.value).catch((error: unknown) => {
    problem.value = messageOf(error)
    return null
  })
})

async function chooseOwn(): Promise<void> {
  const title = 'Your configuration file'
  into.value = (await pickFile({ mode: 'open', title, extensions: YAML_EXTENSIONS })) ?? into.value
}

async function write(out: string | undefined): Promise<void> {
  if (!out) return
  await call('export.write', { ...options.value, out })
  shell.notify('good', `Wrote ${out}. Restart the node to use it.`)
  if (!preview.value?.driverFiles.length) emit('close')
}

async function writeDriverFile(name: string): Promise<void> {
  const out = await pickFile({
    mode: 'save',
    title: 'Export for the driver',
    extensions: YAML_EXTENSIONS,
    suggestedName: name,
  })
  if (!out) return
  await call('export.writeDriverFile', { name, out })
  shell.notify('good', `Wrote ${out}.`)
}

async function writeNew(): Promise<void> {
  const suggestedName = into.value
    ? fileName(into.value)
    : FORMATS.find(({ value }) => value === format.value)?.file
  await write(await pickFile({ mode: 'save', title: 'Export', extensions: YAML_EXTENSIONS, suggestedName }))
}
</script>

<template>
  <AppDialog title="Export" :width="720" @close="emit('close')">
    <SegmentedControl v-model="format" label="Format" :options="FORMATS" />
    <div class="row">
      <p class="grow clip" :title="into">
        {{
          into ? `Only these values change in ${fileName(into)}.` : 'A new file with the profile’s values.'
        }}
      </p>
      <AppButton @click="chooseOwn">{{ into ? 'Choose another file…' : 'Change my own file…' }}</AppButton>
    </div>
    <NoticeBox v-if="problem" level="error">{{ problem }}</NoticeBox>
    <TextField
      v-if="controller || problem?.includes('--controller')"
      v-model="controller"
      label="Controller to change"
    />
    <template v-if="preview">
      <table v-if="into" class="table">
        <thead>
          <tr>
            <th>Parameter</th>
            <th class="number">From</th>
            <th class="number">To</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ key, before, after } in preview.changes" :key>
            <th scope="row">
              <code>{{ key }}</code>
            </th>
            <td class="number muted clip">{{ before ?? 'Not set' }}</td>
            <td class="number clip">{{ after }}</td>
          </tr>
        </tbody>
      </table>
      <pre v-else class="listing" tabindex="0">{{ preview.text }}</pre>
      <NoticeBox v-for="note in preview.notes" :key="note" level="info">{{ note }}</NoticeBox>
      <div v-if="preview.driverFiles.length > 0" class="row">
        <span class="grow">For the drivers:</span>
        <AppButton v-for="{ name } in preview.driverFiles" :key="name" @click="writeDriverFile(name)"
          >{{ name }}…</AppButton
        >
      </div>
    </template>
    <template #actions>
      <AppButton @click="emit('close')">Close</AppButton>
      <AppButton :kind="into ? undefined : 'primary'" :disabled="!preview" @click="writeNew">{{
        into ? 'Save a copy…' : 'Save…'
      }}</AppButton>
      <AppButton v-if="into" kind="primary" :disabled="!preview" @click="write(into)"
        >Change the file</AppButton
      >
    </template>
  </AppDialog>
</template>

<style scoped>
.listing {
  flex: none;
  max-height: 240px;
}
.number {
  max-width: 200px;
}
</style>
