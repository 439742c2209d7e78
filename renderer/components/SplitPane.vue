<script setup lang="ts">
const { side = 400 } = defineProps<{ side?: number }>()
</script>

<!-- A page's two columns: the main one takes the spare width, and each scrolls by itself. -->
<template>
  <div class="split" :style="{ gridTemplateColumns: `minmax(0, 1fr) min(${side}px, 46%)` }">
    <div class="stack scroll"><slot /></div>
    <div class="stack scroll"><slot name="side" /></div>
  </div>
</template>

<style scoped>
.split {
  display: grid;
  grid-template-rows: minmax(0, 1fr);
  gap: var(--s4);
  height: 100%;
}
</style>
