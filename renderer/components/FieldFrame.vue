<script setup lang="ts">
import { useId } from 'vue'

defineProps<{ label: string; hint?: string; problem?: string | null }>()
const id = useId()
</script>

<template>
  <div class="field">
    <label :for="id" class="small">{{ label }}</label>
    <slot :control="{ id, 'aria-describedby': `${id}-note`, 'aria-invalid': Boolean(problem) }" />
    <p v-if="problem" :id="`${id}-note`" class="small problem" role="alert">{{ problem }}</p>
    <p v-else v-show="hint" :id="`${id}-note`" class="small muted">{{ hint }}</p>
  </div>
</template>

<style scoped>
.field {
  display: flex;
  flex-direction: column;
  gap: var(--s1);
  min-width: 0;
}
label {
  font-weight: 550;
}
.problem {
  color: var(--error);
}
</style>
