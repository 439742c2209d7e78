<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue'
import type { OutputOf } from '../../../main/studio/studio'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import CheckField from '../../components/CheckField.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SelectField from '../../components/SelectField.vue'
import { call, messageOf } from '../../lib/api'
import { count, fileName } from '../../../main/text/format'

type Preview = OutputOf<'wheels.preview'>

const { paths } = defineProps<{ paths: string[] }>()
const emit = defineEmits<{ close: [] }>()

const ROLES = {
  '-': 'Skip',
  t: 'Time',
  left: 'Left counts',
  right: 'Right counts',
  x: 'x',
  y: 'y',
  theta: 'Heading',
  dx: 'Step in x',
  dy: 'Step in y',
  dtheta: 'Step in heading',
}
const LENGTHS = ['m', 'cm', 'mm', 'in']
const ANGLES = ['rad', 'deg']
const UNITS: Record<string, string[] | undefined> = {
  t: ['s', 'ms', 'us', 'ns'],
  x: LENGTHS,
  y: LENGTHS,
  dx: LENGTHS,
  dy: LENGTHS,
  theta: ANGLES,
  dtheta: ANGLES,
}
const COUNTS = [
  { value: 'detect', label: 'Detect' },
  { value: 'cumulative', label: 'Running totals' },
  { value: 'delta', label: 'Since the previous row' },
] as const

const shownIndex = ref(0)
const counts = ref<(typeof COUNTS)[number]['value']>('detect')
/** Null while each file's own header decides. */
const chosen = ref<{ role: string; unit: string }[] | null>(null)
const previews = shallowRef<Preview[]>([])
const checking = ref(true)
const estimateMount = ref(false)

const options = computed(() => ({
  columns: chosen.value?.map(({ role, unit }) => (unit ? `${role}[${unit}]` : role)).join(','),
  counts: counts.value === 'detect' ? undefined : counts.value,
}))
const shown = computed(() => previews.value.at(shownIndex.value))
const mapping = computed(() => {
  const width = Math.max(shown.value?.header?.length ?? 0, shown.value?.rows[0]?.length ?? 0)
  return Array.from(
    { length: width },
    (_, i) => chosen.value?.[i] ?? { role: shown.value?.columns[i] ?? '-', unit: '' },
  )
})
const readable = computed(() => paths.filter((_, index) => previews.value[index]?.problem === null))
const unmapped = computed(() => mapping.value.length > 0 && mapping.value.every(({ role }) => role === '-'))
const files = computed(() =>
  paths.map((path, value) => ({
    value,
    label: `${previews.value[value]?.problem ? '⚠ ' : ''}${fileName(path)}`,
  })),
)

watch(
  options,
  async (current, _, onCleanup) => {
    let outdated = false
    onCleanup(() => (outdated = true))
    checking.value = true
    const found: Preview[] = []
    for (const path of paths) {
      const unreadable = { header: null, rows: [], rowCount: 0, columns: [], counts: null }
      found.push(
        await call('wheels.preview', { path, ...current }).catch((error) => ({
          ...unreadable,
          problem: messageOf(error),
        })),
      )
      if (outdated) return
    }
    previews.value = found
    checking.value = false
  },
  { immediate: true },
)

/** The mapping before this column was touched. The arrow keys pass through other columns' roles on their way. */
let untouched: { index: number; columns: typeof mapping.value } | undefined

function assign(index: number, role: string, unit = ''): void {
  if (untouched?.index !== index) untouched = { index, columns: mapping.value }
  // A role moves: the column that had it is skipped.
  chosen.value = untouched.columns.map((column, i) =>
    i === index ? { role, unit } : column.role === role ? { role: '-', unit: '' } : column,
  )
}

const valueOf = (event: Event): string => (event.target as HTMLSelectElement).value

async function submit(): Promise<void> {
  await call('wheels.addRuns', {
    runs: readable.value.map((path) => ({
      kind: 'file',
      path,
      ...options.value,
      estimate_mount: estimateMount.value || undefined,
    })),
  })
  emit('close')
}
</script>

<template>
  <AppDialog
    :title="`Add ${count(paths.length, 'run table')}`"
    :width="980"
    @close="emit('close')"
    @submit="submit"
  >
    <div class="fields">
      <SelectField v-model="shownIndex" label="Preview" :options="files" />
      <SelectField v-model="counts" label="Counts" :options="[...COUNTS]" />
    </div>
    <div
      v-if="shown && mapping.length > 0"
      class="preview scroll"
      tabindex="0"
      role="group"
      aria-label="First rows"
    >
      <table class="table">
        <thead>
          <tr>
            <th v-for="({ role, unit }, index) in mapping" :key="index">
              <div class="mapping stack">
                <span class="clip">{{ shown.header?.[index] || `Column ${index + 1}` }}</span>
                <select
                  class="control"
                  :aria-label="`Column ${index + 1}`"
                  :value="role"
                  @change="assign(index, valueOf($event))"
                >
                  <option v-for="(label, value) in ROLES" :key="value" :value>{{ label }}</option>
                </select>
                <select
                  class="control"
                  :aria-label="`Unit of column ${index + 1}`"
                  :disabled="!UNITS[role]"
                  :value="unit"
                  @change="assign(index, role, valueOf($event))"
                >
                  <option value="">
                    {{
                      UNITS[role]
                        ? `${shown.header ? 'Header’s, or' : 'Default:'} ${UNITS[role]?.[0]}`
                        : 'No unit'
                    }}
                  </option>
                  <option v-for="name in UNITS[role]" :key="name">{{ name }}</option>
                </select>
              </div>
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, line) in shown.rows.slice(0, 6)" :key="line">
            <td
              v-for="(cell, index) in row"
              :key="index"
              class="number clip small"
              :class="{ muted: mapping[index]?.role === '-' }"
            >
              {{ cell }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <CheckField
      v-model="estimateMount"
      label="The poses are a sensor’s, not the axle’s: estimate its mount too"
    />
    <p v-if="!shown" class="muted">Reading…</p>
    <NoticeBox v-else-if="unmapped" level="info">
      Say what each column holds: time, both counts and the reference pose. It applies to every file here.
    </NoticeBox>
    <NoticeBox v-else-if="shown.problem" level="warning">{{ shown.problem }}</NoticeBox>
    <NoticeBox v-else level="good">
      {{ count(shown.rowCount, 'row') }}, with counts
      {{ shown.counts === 'delta' ? 'since the previous row' : 'as running totals' }}.
    </NoticeBox>
    <template #actions>
      <span v-if="readable.length > 0 && readable.length < paths.length" class="muted grow">
        {{ count(paths.length - readable.length, 'file') }} cannot be read this way. Choose a ⚠ file above to
        see why.
      </span>
      <AppButton @click="emit('close')">Cancel</AppButton>
      <AppButton type="submit" kind="primary" :disabled="checking || readable.length === 0">
        Add {{ count(readable.length || paths.length, 'run') }}
      </AppButton>
    </template>
  </AppDialog>
</template>

<style scoped>
.preview {
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
.table th,
.table td {
  max-width: 150px;
  padding-inline: var(--s2);
}
.mapping {
  gap: var(--s1);
  min-width: 128px;
}
select:enabled {
  color: var(--text);
}
</style>
