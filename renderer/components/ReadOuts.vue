<script setup lang="ts">
defineProps<{ values: Record<string, string> }>()
</script>

<!-- Figures that are read from a step away. -->
<template>
  <dl>
    <div v-for="(value, label) in values" :key="label">
      <dt class="muted small">{{ label }}</dt>
      <dd class="number">{{ value }}</dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(110px, 1fr));
  gap: var(--s3);
}
dd {
  font-size: var(--text-xl);
  font-weight: 600;
}
</style>
