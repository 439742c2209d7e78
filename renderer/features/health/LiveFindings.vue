<script setup lang="ts">
import { computed } from 'vue'
import { tally } from './describe'
import SeverityMark from './SeverityMark.vue'
import { useHealth } from './store'

const health = useHealth()
const counts = computed(() =>
  tally(health.live?.findings ?? []).filter(({ severity }) => severity !== 'info'),
)
</script>

<template>
  <button v-if="counts.length" class="plain row" title="Show on the Health page" @click="health.show('live')">
    <SeverityMark v-for="item in counts" :key="item.severity" v-bind="item" />
  </button>
</template>
