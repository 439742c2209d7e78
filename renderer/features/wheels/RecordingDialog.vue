<script setup lang="ts">
import { computed, nextTick, onUnmounted, reactive, ref, shallowRef, useTemplateRef, watch } from 'vue'
import type { OutputOf } from '../../../main/studio/studio'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SelectField from '../../components/SelectField.vue'
import { call, messageOf } from '../../lib/api'
import { fileName } from '../../../main/text/format'
import { offsetText } from '../../../main/text/runs'

const { path } = defineProps<{ path: string }>()
const emit = defineEmits<{ close: [] }>()

const FIELDS = [
  { role: 'wheels', label: 'Wheels', hint: 'Joint angles or counts. Against the laser, odometry will do.' },
  {
    role: 'reference',
    label: 'Reference',
    hint: 'Where the robot really was: its laser, motion capture, tags or a localiser.',
  },
] as const

const choices = shallowRef<OutputOf<'wheels.recordingTopics'> | null>(null)
const chosen = reactive({ wheels: '', reference: '' })
const preview = shallowRef<OutputOf<'wheels.previewRecording'>>(null)
const problem = ref<string | null>(null)

const complete = computed(() => chosen.wheels !== '' && chosen.reference !== '')
const lasers = computed(() => choices.value?.reference.candidates.filter(({ kind }) => kind === 'scan') ?? [])
const byLaser = computed(() => lasers.value.some(({ name }) => name === chosen.reference))
const lacking = computed(() => FIELDS.find(({ role }) => choices.value?.[role].candidates.length === 0))

function optionsOf(role: keyof typeof chosen): { value: string; label: string }[] {
  const options = (choices.value?.[role].candidates ?? []).map(({ name, type, kind }) => ({
    value: name,
    label: kind === 'scan' ? `The laser (${name})` : `${name} (${type.split('/').at(-1)})`,
  }))
  return chosen[role]
    ? options
    : [{ value: '', label: options.length ? 'Choose a topic' : 'None' }, ...options]
}

const add = useTemplateRef('add')
call('wheels.recordingTopics', { path }).then(
  (found) => {
    choices.value = found
    for (const { role } of FIELDS) chosen[role] = found[role].proposed ?? ''
    // Until now there was only Cancel to focus.
    void nextTick(() => add.value?.$el.focus())
  },
  (error) => (problem.value = messageOf(error)),
)

watch(chosen, async (topics, _, onCleanup) => {
  let outdated = false
  onCleanup(() => (outdated = true))
  preview.value = problem.value = null
  if (!complete.value) return
  try {
    const found = await call('wheels.previewRecording', { path, ...topics })
    if (!outdated) preview.value = found
  } catch (error) {
    if (!outdated) problem.value = messageOf(error)
  }
})

onUnmounted(() => void call('job.cancel', { name: 'wheelRecording' }))

async function submit(): Promise<void> {
  const reference = byLaser.value && lasers.value.length === 1 ? 'scan' : chosen.reference
  await call('wheels.addRuns', { runs: [{ kind: 'recording', path, ...chosen, reference }] })
  emit('close')
}
</script>

<template>
  <AppDialog :title="`Calibrate from ${fileName(path)}`" :width="580" @close="emit('close')" @submit="submit">
    <template v-if="choices">
      <SelectField
        v-for="{ role, label, hint } in FIELDS"
        :key="role"
        v-model="chosen[role]"
        :label
        :hint
        :options="optionsOf(role)"
        :disabled="choices[role].candidates.length === 0"
      />
      <p v-if="byLaser">
        The scans show how the robot moved. The laser’s mount is found along with the wheels.
      </p>
    </template>
    <NoticeBox v-if="problem" level="warning">{{ problem }}</NoticeBox>
    <NoticeBox v-else-if="lacking" level="warning">
      This recording has no topic for the {{ lacking.role }}. Record one, or measure the drives by tape.
    </NoticeBox>
    <template v-else-if="preview">
      <NoticeBox v-if="preview.timeOffset !== null" level="good">
        Time offset found: {{ offsetText(preview.timeOffset) }}.
      </NoticeBox>
      <NoticeBox v-for="note in preview.notes" :key="note" level="warning">{{ note }}</NoticeBox>
    </template>
    <p v-else-if="!choices || complete" class="muted" role="status">
      {{ byLaser ? 'Matching the scans…' : 'Reading…' }}
    </p>
    <template #actions>
      <AppButton @click="emit('close')">Cancel</AppButton>
      <AppButton ref="add" type="submit" kind="primary" :disabled="!complete || problem !== null"
        >Add the recording</AppButton
      >
    </template>
  </AppDialog>
</template>
