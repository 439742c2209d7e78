<script lang="ts">
let lastFolder: string | undefined
</script>

<script setup lang="ts">
import { ArrowUp, File, Folder } from '@lucide/vue'
import { computed, nextTick, onMounted, ref, shallowRef, useTemplateRef } from 'vue'
import type { PickRequest } from '../../main/studio/bridge'
import type { FileEntry } from '../../main/studio/files'
import type { OutputOf } from '../../main/studio/studio'
import AppButton from '../components/AppButton.vue'
import AppDialog from '../components/AppDialog.vue'
import FieldFrame from '../components/FieldFrame.vue'
import { call, messageOf } from '../lib/api'
import { ask } from './prompts'

const { request } = defineProps<{ request: PickRequest }>()
const emit = defineEmits<{ answer: [paths: string[]] }>()

const listing = shallowRef<OutputOf<'files.list'> | null>(null)
const name = ref(request.suggestedName ?? '')
const chosen = ref<string[]>([])
const problem = ref<string | null>(null)
const saving = request.mode === 'save'
const many = request.mode === 'openMany'

const wanted = (file: string): boolean =>
  request.extensions.length === 0 || request.extensions.some((end) => file.toLowerCase().endsWith(`.${end}`))
const entries = computed(
  () => listing.value?.entries.filter((entry) => entry.folder || wanted(entry.name)) ?? [],
)

/** The list is one stop for Tab, however long it is; the arrow keys move within it. */
const current = ref(0)
const list = useTemplateRef('list')
const focusEntry = (index: number): void => list.value?.querySelectorAll('button')[index]?.focus()

async function enter(folder?: string): Promise<void> {
  try {
    listing.value = await call('files.list', { folder })
    lastFolder = listing.value.folder
    chosen.value = []
    current.value = 0
    problem.value = null
  } catch (error) {
    problem.value = messageOf(error)
  }
}

onMounted(async () => {
  await enter(lastFolder)
  if (!listing.value) await enter()
})

async function choose(entry: FileEntry): Promise<void> {
  if (entry.folder) {
    await enter(entry.path)
    await nextTick(() => focusEntry(0))
  } else if (!many) name.value = entry.name
  else if (chosen.value.includes(entry.path))
    chosen.value = chosen.value.filter((path) => path !== entry.path)
  else chosen.value.push(entry.path)
}

async function submit(): Promise<void> {
  const folder = listing.value?.folder ?? '.'
  const typed = name.value.trim()
  if (!typed) {
    if (chosen.value.length > 0) emit('answer', chosen.value)
    else problem.value = saving ? 'Type a name.' : 'Choose a file, or type its path.'
    return
  }
  let target = await call('files.resolve', { folder, name: typed })
  if (target.folder) {
    name.value = request.suggestedName ?? ''
    return enter(target.path)
  }
  if (!saving && !target.exists) {
    problem.value = `There is no file ${target.path}.`
    return
  }
  if (saving && !wanted(typed))
    target = await call('files.resolve', { folder, name: `${typed}.${request.extensions[0]}` })
  const replace = { title: 'Replace the file?', text: `${target.path} exists already.`, choices: ['Replace'] }
  if (saving && target.exists && !(await ask(replace))) return
  emit('answer', [target.path])
}
</script>

<template>
  <AppDialog :title="request.title" :width="640" @close="emit('answer', [])" @submit="submit">
    <FieldFrame
      v-slot="{ control }"
      label="File name or path"
      :problem
      hint="On the computer that runs the studio."
    >
      <input v-model="name" v-bind="control" class="control" spellcheck="false" autocomplete="off" />
    </FieldFrame>
    <div class="row">
      <AppButton :icon="ArrowUp" label="Parent folder" @click="enter(listing?.parent)" />
      <span class="clip grow" :title="listing?.folder">{{ listing?.folder }}</span>
    </div>
    <ul
      ref="list"
      class="entries scroll"
      aria-label="Files"
      @keydown.down.prevent="focusEntry(current + 1)"
      @keydown.up.prevent="focusEntry(current - 1)"
    >
      <li v-for="(entry, index) in entries" :key="entry.path">
        <button
          type="button"
          class="plain row"
          :aria-pressed="entry.folder ? undefined : chosen.includes(entry.path) || entry.name === name"
          :tabindex="index === current ? 0 : -1"
          @focus="current = index"
          @click="choose(entry)"
          @dblclick="entry.folder || many || submit()"
        >
          <component :is="entry.folder ? Folder : File" :size="16" class="muted" aria-hidden="true" />
          <span class="clip">{{ entry.name }}</span>
        </button>
      </li>
      <li v-if="listing && entries.length === 0" class="none muted">No file of this kind is here.</li>
    </ul>
    <template #actions>
      <AppButton v-if="many && listing" @click="emit('answer', [listing.folder])"
        >Use this whole folder</AppButton
      >
      <span class="grow" />
      <AppButton @click="emit('answer', [])">Cancel</AppButton>
      <AppButton type="submit" kind="primary">{{ saving ? 'Save' : 'Open' }}</AppButton>
    </template>
  </AppDialog>
</template>

<style scoped>
.entries {
  height: 280px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
.entries button,
.none {
  width: 100%;
  padding: 5px var(--s3);
  outline-offset: -2px;
}
.entries button:hover {
  background: var(--raised);
}
.entries button[aria-pressed='true'] {
  background: var(--accent-soft);
  box-shadow: inset 3px 0 var(--accent);
  font-weight: 600;
}
</style>
