<script setup lang="ts">
import { useTemplateRef } from 'vue'

/** `part` names what the body shows now, such as a wizard's step. */
defineProps<{ title: string; part?: string }>()
const body = useTemplateRef('body')
defineExpose({ body })
</script>

<template>
  <div class="page">
    <div class="head row">
      <h1>{{ title }}</h1>
      <slot name="head" />
    </div>
    <div ref="body" class="body grow" :role="part && 'group'" :aria-label="part"><slot /></div>
    <div v-if="$slots.foot" class="foot row"><slot name="foot" /></div>
  </div>
</template>

<style scoped>
.page {
  display: flex;
  flex-direction: column;
  height: 100%;
  padding: 0 var(--s5);
}
.head,
.foot {
  flex: none;
  gap: var(--s3);
  min-height: 56px;
}
h1 {
  margin-right: var(--s4);
}
.body:last-child {
  margin-bottom: var(--s4);
}
</style>
