<script setup lang="ts">
defineProps<{ items: string[]; open: boolean }>()
</script>

<template>
  <details v-if="items.length" class="card flush unchecked" :open>
    <summary>
      Not checked <span class="muted number">{{ items.length }}</span>
    </summary>
    <ul class="scroll muted" tabindex="0" aria-label="Not checked">
      <li v-for="item in items" :key="item">{{ item }}</li>
    </ul>
  </details>
</template>

<style scoped>
.unchecked {
  flex: none;
}
ul {
  max-height: 150px;
  padding: 0 var(--s3) var(--s3) var(--s6);
  list-style: disc;
  outline-offset: -2px;
  overflow-wrap: anywhere;
}
</style>
