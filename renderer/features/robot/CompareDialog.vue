<script setup lang="ts">
import type { OutputOf } from '../../../main/studio/studio'
import AppDialog from '../../components/AppDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import { count, fileName, signed } from '../../../main/text/format'

defineProps<{ comparison: OutputOf<'profile.compare'> & { path: string } }>()
const emit = defineEmits<{ close: [] }>()

function text(value: unknown): string {
  if (value === undefined || value === null) return '–'
  if (Array.isArray(value) && value.some((item) => typeof item === 'object'))
    return count(value.length, 'item')
  return typeof value === 'object' ? JSON.stringify(value) : String(value)
}

const change = (a: unknown, b: unknown): string =>
  typeof a === 'number' && typeof b === 'number' && a !== 0 ? `${signed((b / a - 1) * 100, 2)}%` : ''
</script>

<template>
  <AppDialog :title="`Compared with ${comparison.name}`" :width="800" @close="emit('close')">
    <NoticeBox v-if="comparison.differences.length === 0" level="good"
      >The two profiles are the same.</NoticeBox
    >
    <table v-else class="table">
      <thead>
        <tr>
          <th>Setting</th>
          <th class="number">This profile</th>
          <th class="number clip">{{ fileName(comparison.path) }}</th>
          <th class="number">Difference</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ path, a, b } in comparison.differences" :key="path">
          <th scope="row">
            <code>{{ path }}</code>
          </th>
          <td class="number clip" :title="text(a)">{{ text(a) }}</td>
          <td class="number clip" :title="text(b)">{{ text(b) }}</td>
          <td class="number muted">{{ change(a, b) }}</td>
        </tr>
      </tbody>
    </table>
  </AppDialog>
</template>

<style scoped>
.clip {
  max-width: 200px;
}
</style>
