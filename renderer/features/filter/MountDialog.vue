<script setup lang="ts">
import { Plus, Trash2 } from '@lucide/vue'
import { nextTick, ref, useTemplateRef } from 'vue'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import NumberField from '../../components/NumberField.vue'
import TextField from '../../components/TextField.vue'
import { ANGLE_UNITS, LENGTH_UNITS } from '../../lib/quantity'
import { useProfile } from '../../shell/profile-store'

const emit = defineEmits<{ close: [] }>()
const store = useProfile()
const mounts = ref(structuredClone(store.profile.filter.static_transforms))

const rows = useTemplateRef('rows')

async function add(): Promise<void> {
  mounts.value.push({ parent: store.profile.frames.base, child: 'imu_link', xyz: [0, 0, 0], rpy: [0, 0, 0] })
  await nextTick()
  rows.value?.at(-1)?.querySelector('input')?.focus()
}

async function submit(): Promise<void> {
  await store.edit('change the sensor mounts', { path: ['filter', 'static_transforms'], value: mounts.value })
  emit('close')
}
</script>

<template>
  <AppDialog title="Sensor mounts" :width="980" @close="emit('close')" @submit="submit">
    <p class="muted">
      For a sensor whose transform the recording lacks, or has wrong. These win over the robot’s own.
    </p>
    <div v-for="(mount, index) in mounts" :key="index" ref="rows" class="mount">
      <TextField v-model="mount.parent" label="Parent frame" />
      <TextField v-model="mount.child" label="Sensor frame" />
      <NumberField
        v-for="(name, i) in ['x', 'y', 'z']"
        :key="name"
        v-model="mount.xyz[i]"
        :label="name"
        unit="m"
        :units="LENGTH_UNITS"
      />
      <NumberField
        v-for="(name, i) in ['Roll', 'Pitch', 'Yaw']"
        :key="name"
        v-model="mount.rpy[i]"
        :label="name"
        unit="°"
        :units="ANGLE_UNITS"
      />
      <AppButton
        kind="quiet"
        :icon="Trash2"
        :label="`Remove ${mount.child}`"
        @click="mounts.splice(index, 1)"
      />
    </div>
    <div><AppButton :icon="Plus" @click="add">Add a mount</AppButton></div>
    <template #actions>
      <AppButton @click="emit('close')">Cancel</AppButton>
      <AppButton type="submit" kind="primary">Keep changes</AppButton>
    </template>
  </AppDialog>
</template>

<style scoped>
.mount {
  display: grid;
  grid-template-columns: 1.3fr 1.3fr repeat(6, 1fr) auto;
  align-items: end;
  gap: var(--s2);
}
</style>
