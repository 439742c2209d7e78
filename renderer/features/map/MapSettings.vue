<script setup lang="ts">
import { computed } from 'vue'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import NumberField from '../../components/NumberField.vue'
import SelectField from '../../components/SelectField.vue'
import TextField from '../../components/TextField.vue'
import { LENGTH_UNITS } from '../../lib/quantity'
import { useSetting } from '../../shell/profile-store'

const MODES = [
  { value: 'log-odds', label: 'Log-odds: every scan adds evidence' },
  { value: 'memory', label: 'Map memory: the newest costmap overwrites' },
] as const

const emit = defineEmits<{ close: [] }>()
const mode = useSetting('map', 'mode', 'the map’s mode')
const resolution = useSetting('map', 'resolution', 'the cell size')
const range = useSetting('map', 'max_range', 'the laser’s range')
const period = useSetting('map', 'update_period', 'the update period')
const distance = useSetting('map', 'update_distance', 'the update distance')
const size = useSetting('map', 'costmap_size', 'the costmap’s size')
const radius = useSetting('map', 'inflation_radius', 'the inflation radius')
const cost = useSetting('map', 'inflation_max', 'the inflation cost')
const topic = useSetting('map', 'costmap_topic', 'the costmap topic')
const everyScan = computed(() => mode.value === 'log-odds' && !topic.value)
</script>

<template>
  <AppDialog title="Map settings" :width="560" @close="emit('close')" @submit="emit('close')">
    <p class="muted">Kept in the profile. A change starts the live map again; the earlier one is kept.</p>
    <SelectField v-model="mode" label="Mode" :options="[...MODES]" />
    <div class="fields">
      <NumberField v-model="resolution" label="Cell size" unit="cm" :units="LENGTH_UNITS" positive />
      <NumberField v-model="range" label="Longest beam" unit="m" :units="LENGTH_UNITS" positive />
    </div>
    <h3>Map memory</h3>
    <div class="fields">
      <NumberField v-model="period" label="Update every" unit="s" :disabled="everyScan" />
      <NumberField
        v-model="distance"
        label="Once it has moved"
        unit="m"
        :units="LENGTH_UNITS"
        :disabled="everyScan"
      />
    </div>
    <h3>Costmap</h3>
    <div class="fields">
      <NumberField v-model="size" label="Side" unit="m" :units="LENGTH_UNITS" positive />
      <NumberField v-model="radius" label="Inflation radius" unit="m" :units="LENGTH_UNITS" />
      <NumberField v-model="cost" label="Highest cost, to 100" />
    </div>
    <TextField
      :model-value="topic ?? ''"
      label="Costmap topic"
      placeholder="None: use the laser"
      hint="An OccupancyGrid in place of the scans. It always goes through map memory."
      @update:model-value="topic = $event || null"
    />
    <template #actions><AppButton kind="primary" type="submit">Done</AppButton></template>
  </AppDialog>
</template>
