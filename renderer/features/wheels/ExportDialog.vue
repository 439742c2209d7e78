<script setup lang="ts">
import { computed, ref, shallowRef, watchEffect } from 'vue'
import type { OutputOf } from '../../../main/studio/studio'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import TextField from '../../components/TextField.vue'
import { call, messageOf } from '../../lib/api'
import { fileName } from '../../lib/format'
import { YAML_EXTENSIONS } from '../../shell/profile-store'
import { pickFile } from '../../shell/prompts'
import { useShell } from '../../shell/store'

const emit = defineEmits<{ close: [] }>()
const shell = useShell()
const into = ref<string>()
const controller = ref('')
const options = computed(() => ({ into: into.value, controller: controller.value || undefined }))
const preview = shallowRef<OutputOf<'wheels.previewExport'> | null>(null)
const problem = ref<string | null>(null)

watchEffect(async () => {
  problem.value = null
  preview.value = await call('wheels.previewExport', options.value).catch((error: unknown) => {
    problem.value = messageOf(error)
    return null
  })
})

async function chooseOwn(): Promise<void> {
  const title = 'Your controller configuration'
  into.value = (await pickFile({ mode: 'open', title, extensions: YAML_EXTENSIONS })) ?? into.value
}

async function write(out: string | undefined): Promise<void> {
  if (!out) return
  await call('wheels.export', { ...options.value, out })
  shell.notify('good', `Wrote ${out}. Restart the controller to use it.`)
  emit('close')
}

async function writeNew(): Promise<void> {
  const suggestedName = into.value ? fileName(into.value) : 'diff_drive_controller.yaml'
  await write(await pickFile({ mode: 'save', title: 'Export', extensions: YAML_EXTENSIONS, suggestedName }))
}
</script>

<template>
  <AppDialog title="Export for diff_drive_controller" :width="680" @close="emit('close')">
    <div class="row">
      <p class="grow clip" :title="into">
        {{
          into ? `Only these values change in ${fileName(into)}.` : 'A new file with the profile’s geometry.'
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
            <td class="number muted">{{ before ?? 'Not set' }}</td>
            <td class="number">{{ after }}</td>
          </tr>
        </tbody>
      </table>
      <pre v-else class="listing" tabindex="0">{{ preview.text }}</pre>
      <NoticeBox v-for="note in preview.notes" :key="note" level="info">{{ note }}</NoticeBox>
    </template>
    <template #actions>
      <AppButton @click="emit('close')">Cancel</AppButton>
      <AppButton :kind="into ? undefined : 'primary'" :disabled="!preview" @click="writeNew">{{
        into ? 'Save a copy…' : 'Save…'
      }}</AppButton>
      <AppButton v-if="into" kind="primary" :disabled="!preview" @click="write(into)"
        >Change the file</AppButton
      >
    </template>
  </AppDialog>
</template>
