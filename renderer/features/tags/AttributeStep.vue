<script setup lang="ts">
import { FileInput, FileOutput, Pencil, Plus, QrCode, Trash2 } from '@lucide/vue'
import { computed, onBeforeUnmount, ref, shallowRef } from 'vue'
import AppButton from '../../components/AppButton.vue'
import EmptyState from '../../components/EmptyState.vue'
import SegmentedControl from '../../components/SegmentedControl.vue'
import SplitPane from '../../components/SplitPane.vue'
import { messageOf } from '../../lib/api'
import { count, grouped } from '../../../main/text/format'
import { useShell } from '../../shell/store'
import AliasCard from './AliasCard.vue'
import EditDialog from './EditDialog.vue'
import ExportTagsDialog from './ExportTagsDialog.vue'
import FindingList from './FindingList.vue'
import { searchRows, tagRows, type Showing, type TagRow } from './rows'
import { useTags } from './store'
import TagPicture from './TagPicture.vue'
import TagTable from './TagTable.vue'
import { useGrid } from './use-grid'

const tags = useTags()
const shell = useShell()
const all = computed(() => tagRows(tags.config.list, tags.solution))
const rows = computed(() => searchRows(all.value, tags.query, tags.showing))
const grid = useGrid(rows)
const cursor = computed(() => rows.value.at(grid.row))
const editing = shallowRef<TagRow[] | null>(null)
const exporting = ref(false)

const SHOWING: { value: Showing; label: string }[] = [
  { value: 'all', label: 'All' },
  { value: 'seen', label: 'Seen' },
  { value: 'flagged', label: 'With findings' },
]

const remove = (): Promise<void> => tags.fix({ type: 'unlist', ids: grid.selected.map(({ id }) => id) })

// Browsers send these to the selected text, not to the focus, so the table cannot listen by itself.
function onClipboard(event: ClipboardEvent): void {
  const focus = document.activeElement
  if (focus?.closest('input:not([type=radio]), .dialog')) return
  if (event.type === 'paste') {
    const text = event.clipboardData?.getData('text/plain')
    if (text) grid.paste(text).catch((error) => shell.notify('error', messageOf(error)))
  } else if (focus?.matches('[role=grid]')) event.clipboardData?.setData('text/plain', grid.copy())
  else return
  event.preventDefault()
}
const listening = new AbortController()
for (const type of ['paste', 'copy'] as const)
  document.addEventListener(type, onClipboard, { signal: listening.signal })
onBeforeUnmount(() => listening.abort())
</script>

<template>
  <SplitPane :side="304">
    <div class="tools row">
      <input
        v-model="tags.query"
        class="control grow"
        type="search"
        aria-label="Search the tags"
        placeholder="Search: 300-399, robot"
      />
      <SegmentedControl v-model="tags.showing" label="Show" :options="SHOWING" />
      <AppButton :icon="Plus" @click="editing = []">Add…</AppButton>
      <AppButton :icon="Pencil" :disabled="!cursor" @click="editing = grid.selected">Edit…</AppButton>
      <AppButton :icon="Trash2" label="Remove from the list" :disabled="!cursor" @click="remove" />

      <AppButton :icon="FileInput" @click="tags.pickLists">Import…</AppButton>
      <AppButton :icon="FileOutput" :disabled="!tags.config.list.length" @click="exporting = true"
        >Export…</AppButton
      >
    </div>
    <TagTable v-if="rows.length" :rows :grid @open="editing = grid.selected" @remove="remove" />
    <div v-else class="card stack grow">
      <EmptyState v-if="all.length" :icon="QrCode" title="No tag matches">
        <AppButton @click="tags.reveal([])">Show all tags</AppButton>
      </EmptyState>
      <EmptyState
        v-else
        :icon="QrCode"
        title="No tags yet"
        text="Add a range of ids, import a list, or paste rows from a spreadsheet."
      />
    </div>
    <p class="row muted small">
      <span class="grow number" role="status">
        {{ grouped(rows.length) }} of {{ count(all.length, 'tag')
        }}{{ grid.selected.length > 1 ? ` · ${grouped(grid.selected.length)} selected` : '' }}
      </span>
      Type to edit · Shift selects a range, and what you type fills it · Paste takes spreadsheet rows
    </p>
    <template #side>
      <section v-if="cursor" class="tag card" :aria-label="`Tag ${cursor.id}`">
        <TagPicture :id="cursor.id" :family="cursor.family" :size="80" />
        <div class="grow">
          <h3 class="clip">Tag {{ cursor.id }}{{ cursor.name ? ` · ${cursor.name}` : '' }}</h3>
          <p v-for="observer in cursor.evidence?.observers" :key="observer.name" class="row small">
            <span class="grow clip">{{ observer.name }}</span>
            <span class="muted number">{{ grouped(observer.count) }}×</span>
          </p>
          <p v-if="tags.solution && !cursor.evidence" class="muted small">No camera saw it.</p>
        </div>
      </section>
      <FindingList />
      <AliasCard />
      <EditDialog v-if="editing" :rows="editing" @close="editing = null" />
      <ExportTagsDialog v-if="exporting" @close="exporting = false" />
    </template>
  </SplitPane>
</template>

<style scoped>
.tools {
  flex-wrap: wrap;
  padding: 3px 3px 0;
}
.tools > input {
  min-width: 140px;
}
.tag {
  display: flex;
  gap: var(--s3);
  padding: var(--s3);
}
</style>
