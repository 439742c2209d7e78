<script setup lang="ts">
defineProps<{ title: string }>()
</script>

<template>
  <div class="page">
    <div class="head row">
      <h1>{{ title }}</h1>
      <slot name="head" />
    </div>
    <div class="body grow"><slot /></div>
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
