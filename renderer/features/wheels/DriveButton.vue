<script setup lang="ts">
import { Circle, Square } from '@lucide/vue'
import AppButton from '../../components/AppButton.vue'

defineProps<{ driving: boolean }>()
</script>

<!-- Starts and stops a drive. The slot says what stopping does. -->
<template>
  <AppButton kind="primary" :icon="driving ? Square : Circle" data-autofocus>
    <slot v-if="driving" /><template v-else>Start</template> <kbd>Space</kbd>
  </AppButton>
</template>
