<script setup lang="ts">
import { Copy } from '@lucide/vue'
import { computed, ref, shallowRef, useTemplateRef, watch, watchEffect } from 'vue'
import type { ExportFormat } from '../../../main/studio/export/methods'
import type { OutputOf } from '../../../main/studio/studio'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SegmentedControl from '../../components/SegmentedControl.vue'
import TextField from '../../components/TextField.vue'
import { call, messageOf } from '../../lib/api'
import { fileName } from '../../../main/text/format'
import { YAML_EXTENSIONS } from '../../shell/profile-store'
import { pickFile } from '../../shell/prompts'
import { useShell } from '../../shell/store'

const FORMATS: { value: ExportFormat; label: string; file: string; mount?: true }[] = [
  { value: 'diff-drive', label: 'diff_drive_controller', file: 'diff_drive_controller.yaml' },
  { value: 'robot-localization', label: 'robot_localization', file: 'ekf.yaml' },
  { value: 'eidos', label: 'eidos_transform', file: 'eidos_transform.yaml' },
  { value: 'static-transform', label: 'Static transform', file: 'laser_transform.sh', mount: true },
  { value: 'urdf', label: 'URDF origin', file: 'laser_joint.urdf', mount: true },
]

const { initial } = defineProps<{ initial: ExportFormat }>()
const emit = defineEmits<{ close: [] }>()
const shell = useShell()
const format = ref(initial)
const chosen = computed(() => FORMATS.find(({ value }) => value === format.value)!)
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
  shell.notify('good', `Wrote ${out}.${chosen.value.mount ? '' : ' Restart the node to use it.'}`)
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
  const suggestedName = into.value ? fileName(into.value) : chosen.value.file
  const extensions = chosen.value.mount ? suggestedName.split('.').slice(1) : YAML_EXTENSIONS
  await write(await pickFile({ mode: 'save', title: 'Export', extensions, suggestedName }))
}

/** Every second piece is an option with its value, which a wrapped line must not split. */
const pieces = computed(() => preview.value?.text.split(/(?<= )(--[\w-]+ \S+)/))
const listing = useTemplateRef('listing')
/** By selection, since the clipboard API needs a permission that the window denies, and HTTPS in a browser. */
function copy(): void {
  if (listing.value) getSelection()?.selectAllChildren(listing.value)
  if (document.execCommand('copy')) shell.notify('good', 'Copied.')
  else shell.notify('warning', 'The browser did not allow copying. The text is selected: press Ctrl+C.')
}
</script>

<template>
  <AppDialog title="Export" :width="800" top @close="emit('close')">
    <SegmentedControl v-model="format" label="Format" :options="FORMATS" />
    <p v-if="chosen.mount">
      The laser’s mount, as {{ format === 'urdf' ? 'a joint for the robot’s URDF' : 'a ROS 2 command' }}.
    </p>
    <div v-else class="row">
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
      <pre
        v-else
        ref="listing"
        class="listing"
        :class="{ wrapped: chosen.mount }"
        tabindex="0"
      ><span v-for="(piece, index) in pieces" :key="index" :class="{ option: index % 2 }">{{ piece }}</span></pre>
      <NoticeBox v-if="preview.notes.length > 0" level="info"
        ><ul class="stack notes">
          <li v-for="note in preview.notes" :key="note">{{ note }}</li>
        </ul></NoticeBox
      >
      <div v-if="preview.driverFiles.length > 0" class="row">
        <span class="grow">For the drivers:</span>
        <AppButton v-for="{ name } in preview.driverFiles" :key="name" @click="writeDriverFile(name)"
          >{{ name }}…</AppButton
        >
      </div>
    </template>
    <template #actions>
      <AppButton @click="emit('close')">Close</AppButton>
      <AppButton v-if="!into" :icon="Copy" :disabled="!preview" @click="copy">Copy</AppButton>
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
.wrapped {
  white-space: pre-wrap;
}
.notes {
  gap: var(--s2);
}
.option {
  white-space: pre;
}
.number {
  max-width: 200px;
}
</style>
