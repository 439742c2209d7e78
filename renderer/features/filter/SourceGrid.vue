<script setup lang="ts">
import { Settings2, Trash2 } from '@lucide/vue'
import type { Axis, FilterSource } from '../../../main/estimation/fusion/config'
import AppButton from '../../components/AppButton.vue'
import { ALL_AXES, AXIS_GROUPS, offers, PLANAR_AXES } from './axes'

export type SourceList = 'odom_sources' | 'map_sources'

const props = defineProps<{ lists: Record<SourceList, FilterSource[]>; planar: boolean; present: string[] }>()
const emit = defineEmits<{
  change: [list: SourceList, sources: FilterSource[]]
  edit: [list: SourceList, index: number]
}>()

const HEADINGS = {
  odom_sources: 'Odom sources: both filters, never jump',
  map_sources: 'Map sources: the global filter alone',
}

function toggle(list: SourceList, source: FilterSource, axis: Axis): void {
  const fuse = ALL_AXES.filter((other) => source.fuse.includes(other) !== (other === axis))
  emit(
    'change',
    list,
    props.lists[list].map((other) => (other === source ? { ...source, fuse } : other)),
  )
}
</script>

<template>
  <table class="table" aria-label="What each source contributes">
    <thead>
      <tr>
        <th rowspan="2" class="wide">Source</th>
        <th v-for="{ label } in AXIS_GROUPS" :key="label" colspan="3" scope="colgroup" class="axis first">
          {{ label }}
        </th>
        <th rowspan="2"><span class="visually-hidden">Actions</span></th>
      </tr>
      <tr>
        <th v-for="(axis, column) in ALL_AXES" :key="axis" class="axis" :class="{ first: column % 3 === 0 }">
          {{ axis }}
        </th>
      </tr>
    </thead>
    <tbody v-for="(heading, list) in HEADINGS" :key="list">
      <tr>
        <th colspan="17" scope="rowgroup" class="heading small">{{ heading }}</th>
      </tr>
      <tr v-for="(source, index) in lists[list]" :key="index">
        <th scope="row" class="wide">
          <div class="clip" :title="source.topic">{{ source.topic }}</div>
          <div class="small muted clip">
            {{
              [source.type, source.differential && 'differential', source.relative && 'relative']
                .filter(Boolean)
                .join(', ')
            }}
            <strong v-if="!present.includes(source.topic)" class="absent">not in this recording</strong>
          </div>
        </th>
        <td
          v-for="(axis, column) in ALL_AXES"
          :key="axis"
          class="axis"
          :class="{ first: column % 3 === 0, idle: planar && !PLANAR_AXES.includes(axis) }"
        >
          <input
            v-if="offers(source.type, axis)"
            type="checkbox"
            :aria-label="`${axis} of ${source.topic}`"
            :title="planar && !PLANAR_AXES.includes(axis) ? 'Held at zero on a flat floor' : undefined"
            :checked="source.fuse.includes(axis)"
            @change="toggle(list, source, axis)"
          />
        </td>
        <td class="number">
          <AppButton
            kind="quiet"
            :icon="Settings2"
            :label="`Options of ${source.topic}`"
            @click="emit('edit', list, index)"
          />
          <AppButton
            kind="quiet"
            :icon="Trash2"
            :label="`Remove ${source.topic}`"
            @click="
              emit(
                'change',
                list,
                lists[list].filter((other) => other !== source),
              )
            "
          />
        </td>
      </tr>
      <tr v-if="lists[list].length === 0">
        <td colspan="17" class="muted">None</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
.table thead th {
  position: static;
}
.table .axis {
  min-width: 44px;
  padding-inline: 2px;
  text-align: center;
}
.first {
  border-left: 1px solid var(--line);
}
.idle input {
  opacity: 0.45;
}
.table .heading {
  background: var(--raised);
  font-weight: 600;
}
.absent {
  color: var(--error);
}
input {
  width: 16px;
  height: 16px;
  vertical-align: middle;
}
</style>
