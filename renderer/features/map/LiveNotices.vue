<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed } from 'vue'
import AppButton from '../../components/AppButton.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import { call } from '../../lib/api'
import { area } from './area'
import { useMaps } from './store'

const RECORDED =
  'This recording holds a live SLAM run, and the map starts where that did. To use every scan, map the recording under “Inspect and repair”.'

const store = useMaps()
const earlier = computed(() => store.state.slots.earlier)
const waiting = computed(
  () => store.scene?.waiting && (store.state.slam?.recorded ? RECORDED : store.scene.waiting),
)
</script>

<template>
  <NoticeBox v-if="store.state.slam?.failure" level="error">
    {{ store.state.slam.failure }}
    <template #action><AppButton @click="store.clear">Restart SLAM</AppButton></template>
  </NoticeBox>
  <NoticeBox v-else-if="waiting" level="info">{{ waiting }}</NoticeBox>
  <NoticeBox v-if="earlier" level="info">
    A change of settings started the map again. The earlier one, of
    {{ area(earlier.cells.free + earlier.cells.occupied, earlier.resolution) }}, is kept.
    <template #action>
      <AppButton @click="store.keepEarlier">Inspect it</AppButton>
      <AppButton @click="store.save('earlier')">Save it…</AppButton>
      <AppButton
        kind="quiet"
        :icon="X"
        label="Discard the earlier map"
        @click="call('map.close', { slot: 'earlier' })"
      />
    </template>
  </NoticeBox>
</template>
