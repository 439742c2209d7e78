<script setup lang="ts">
import { ref } from 'vue'
import AppButton from '../../components/AppButton.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import { call } from '../../lib/api'
import { fileName } from '../../../main/text/format'

const paths = ref<string[]>([])
void call('laserDrive.leave').then((waiting) => (paths.value = waiting))

async function settle(how: 'laserDrive.add' | 'laserDrive.discard', path: string): Promise<void> {
  await call(how, { path })
  paths.value = paths.value.filter((other) => other !== path)
}
</script>

<!-- Laser drives that a crash or a closed dialog cut short. Showing it ends one that is still recorded. -->
<template>
  <NoticeBox v-for="path in paths" :key="path" level="warning">
    {{ fileName(path) }} was recorded, but is not a run yet.
    <template #action>
      <AppButton @click="settle('laserDrive.discard', path)">Discard</AppButton>
      <AppButton @click="settle('laserDrive.add', path)">Add the drive</AppButton>
    </template>
  </NoticeBox>
</template>
