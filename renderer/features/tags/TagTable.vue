<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue'
import { computed, nextTick, ref, useId, useTemplateRef, watch } from 'vue'
import { useSize } from '../../lib/use-size'
import { COLUMNS } from './columns'
import type { TagRow } from './rows'
import TagPicture from './TagPicture.vue'
import type { Grid } from './use-grid'

const { rows, grid } = defineProps<{ rows: TagRow[]; grid: Grid }>()
const emit = defineEmits<{ open: []; remove: [] }>()

const ROW_HEIGHT = 30
const SPARE_ROWS = 6
const TRACKS = COLUMNS.map(({ width }) => (width ? `${width}px` : 'minmax(90px, 1fr)')).join(' ')

const frame = useTemplateRef('frame')
const size = useSize(frame)
const id = useId()
const scrolled = ref(0)
const page = computed(() => Math.max(1, Math.floor(size.height / ROW_HEIGHT) - 1))
/** Only the rows in view exist, and the cursor's, which may hold the focus. */
const shown = computed(() => {
  const top = Math.floor(scrolled.value / ROW_HEIGHT) - SPARE_ROWS
  const near = Array.from({ length: page.value + 2 * SPARE_ROWS }, (_, k) => top + k)
  return [...new Set([...near, grid.row])].filter((at) => rows[at]).sort((a, b) => a - b)
})

watch(
  () => [grid.row, grid.column].join(),
  () => document.getElementById(`${id}-cursor`)?.scrollIntoView({ block: 'nearest', inline: 'nearest' }),
  { flush: 'post' },
)

async function edit(text?: string): Promise<void> {
  if (!COLUMNS[grid.column].read) return text === undefined ? emit('open') : undefined
  grid.edit(text)
  await nextTick()
  const field = frame.value?.querySelector('input')
  field?.focus()
  if (text === undefined) field?.select()
}

function finish(down: number, right: number): void {
  if (!grid.commit()) return
  frame.value?.focus()
  if (grid.first === grid.last) grid.go(grid.row + down, grid.column + right)
  else grid.go(grid.row, grid.column + right, true)
}

function cancel(): void {
  grid.cancel()
  frame.value?.focus()
}

function onKey(event: KeyboardEvent): void {
  const command = event.ctrlKey || event.metaKey
  const steps: Record<string, [down: number, right: number] | undefined> = {
    ArrowUp: [command ? -Infinity : -1, 0],
    ArrowDown: [command ? Infinity : 1, 0],
    ArrowLeft: [0, -1],
    ArrowRight: [0, 1],
    PageUp: [-page.value, 0],
    PageDown: [page.value, 0],
    Home: command ? [-Infinity, 0] : [0, -Infinity],
    End: command ? [Infinity, 0] : [0, Infinity],
  }
  const step = steps[event.key]
  if (step) grid.go(grid.row + step[0], grid.column + step[1], event.shiftKey || step[0] === 0)
  else if (command && event.key === 'a') grid.selectAll()
  else if (event.key === 'Escape') grid.go(grid.row, grid.column)
  else if (event.key === 'Enter' || event.key === 'F2') void edit()
  else if (event.key === 'Delete' && grid.column === 0) emit('remove')
  else if (event.key === 'Delete' || event.key === 'Backspace') grid.clear()
  else if (event.key.length === 1 && event.key !== ' ' && !command) void edit(event.key)
  else return
  // The same keys drive a connected robot.
  event.stopPropagation()
  event.preventDefault()
}

function press(event: MouseEvent, row: number, column: number): void {
  if (event.buttons === 1 && !(event.target instanceof HTMLInputElement) && grid.commit())
    grid.go(row, column, event.shiftKey)
}

function dragOver(event: MouseEvent, row: number): void {
  if (event.buttons === 1 && grid.draft === null && document.activeElement === frame.value)
    grid.go(row, grid.column, true)
}
</script>

<template>
  <div
    ref="frame"
    class="grid card flush grow scroll"
    role="grid"
    tabindex="0"
    aria-label="Tags"
    aria-multiselectable="true"
    :aria-rowcount="rows.length + 1"
    :aria-activedescendant="`${id}-cursor`"
    :style="{ '--tracks': TRACKS, '--row': `${ROW_HEIGHT}px` }"
    @scroll="scrolled = frame?.scrollTop ?? 0"
    @keydown.self="onKey"
  >
    <div class="line head muted small" role="row" aria-rowindex="1">
      <span
        v-for="{ label, numeric } in COLUMNS"
        :key="label"
        role="columnheader"
        :class="{ number: numeric }"
        >{{ label }}</span
      >
    </div>
    <div class="rows" role="rowgroup" :style="{ height: `${rows.length * ROW_HEIGHT}px` }">
      <div
        v-for="at in shown"
        :key="rows[at].id"
        class="line"
        role="row"
        :aria-rowindex="at + 2"
        :aria-selected="grid.first <= at && at <= grid.last"
        :style="{ top: `${at * ROW_HEIGHT}px` }"
        @mouseenter="dragOver($event, at)"
      >
        <span
          v-for="(column, across) in COLUMNS"
          :id="at === grid.row && across === grid.column ? `${id}-cursor` : undefined"
          :key="column.label"
          :role="across === 0 ? 'rowheader' : 'gridcell'"
          :aria-readonly="!column.read"
          :class="{
            clip: true,
            number: column.numeric,
            row: across === 0,
            muted: across > 0 && !column.read,
          }"
          :title="column.numeric || across === 0 ? undefined : column.text(rows[at])"
          @mousedown="press($event, at, across)"
          @dblclick="grid.draft === null && edit()"
        >
          <template v-if="across === 0">
            <TagPicture :id="rows[at].id" :family="rows[at].family" :size="20" />
            {{ rows[at].id }}
            <TriangleAlert
              v-if="rows[at].findings.length"
              class="flag"
              :size="14"
              role="img"
              aria-label="has a finding"
            />
          </template>
          <input
            v-else-if="grid.draft !== null && at === grid.row && across === grid.column"
            :value="grid.draft"
            :aria-label="`${column.label} of tag ${rows[at].id}`"
            :list="column.choices && `${id}-choices`"
            spellcheck="false"
            @input="grid.edit(($event.target as HTMLInputElement).value)"
            @keydown.enter.prevent="finish(1, 0)"
            @keydown.tab.prevent="finish(0, $event.shiftKey ? -1 : 1)"
            @keydown.esc.stop="cancel"
            @blur="grid.commit"
          />
          <i v-else-if="column.label === 'Kind' && !rows[at].listed" class="muted">Not listed</i>
          <template v-else>{{ column.text(rows[at]) }}</template>
        </span>
      </div>
    </div>
    <datalist :id="`${id}-choices`">
      <option v-for="choice in COLUMNS[grid.column].choices" :key="choice" :value="choice" />
    </datalist>
  </div>
</template>

<style scoped>
.grid {
  outline: none;
  font-size: 13px;
  scroll-padding-top: var(--row);
  user-select: none;
}
.grid:focus-within {
  border-color: var(--accent);
}
.rows {
  position: relative;
}
.line {
  position: absolute;
  display: grid;
  grid-template-columns: var(--tracks);
  width: 100%;
  min-width: min-content;
  height: var(--row);
  box-shadow: inset 0 -1px var(--line);
  line-height: var(--row);
}
.head {
  position: sticky;
  top: 0;
  z-index: 1;
  background: var(--surface);
  font-weight: 500;
}
.line > span {
  position: relative;
  padding: 0 6px;
}
.line > :first-child {
  padding-left: var(--s3);
}
.line > .number {
  text-align: right;
}
[aria-selected='true'] {
  background: var(--accent-soft);
  box-shadow:
    inset 3px 0 var(--accent),
    inset 0 -1px var(--line);
}
.grid:focus-within [id$='-cursor'] {
  box-shadow: inset 0 0 0 2px var(--accent);
}
.flag {
  color: var(--warning);
}
input {
  position: absolute;
  inset: 0;
  width: 100%;
  padding: 0 var(--s1);
  border: 2px solid var(--accent);
  outline: none;
  background: var(--surface);
}
/* The arrow would hide the text of a narrow cell. The choices still open on typing or with the down key. */
input::-webkit-calendar-picker-indicator {
  display: none !important;
}
</style>
