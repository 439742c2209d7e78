<script setup lang="ts">
import { Keyboard, Moon, Sun } from '@lucide/vue'
import logo from '../../resources/icon.svg'
import AppButton from '../components/AppButton.vue'
import { PAGES } from './pages'
import { useShell } from './store'

const emit = defineEmits<{ shortcuts: [] }>()
const shell = useShell()
</script>

<template>
  <nav class="rail" aria-label="Pages">
    <button class="home plain" title="Start" @click="shell.page = 'start'">
      <img :src="logo" alt="Start" width="30" height="30" />
    </button>
    <button
      v-for="(page, index) in PAGES"
      :key="page.id"
      class="page plain small"
      :aria-current="shell.page === page.id ? 'page' : undefined"
      :title="`Alt+${index + 1}`"
      :aria-keyshortcuts="`Alt+${index + 1}`"
      @click="shell.page = page.id"
    >
      <component :is="page.icon" :size="20" aria-hidden="true" />
      {{ page.label }}
    </button>
    <span class="grow" />
    <AppButton kind="quiet" :icon="Keyboard" label="Keyboard shortcuts (F1)" @click="emit('shortcuts')" />
    <AppButton
      kind="quiet"
      :icon="shell.theme === 'dark' ? Sun : Moon"
      :label="shell.theme === 'dark' ? 'Light theme' : 'Dark theme'"
      @click="shell.toggleTheme"
    />
  </nav>
</template>

<style scoped>
.rail {
  display: flex;
  flex-direction: column;
  align-items: center;
  gap: var(--s1);
  padding: var(--s2) 0;
  border-right: 1px solid var(--line);
  background: var(--surface);
}
.home {
  display: flex;
  margin-bottom: var(--s3);
  border-radius: var(--radius);
}
.page {
  display: flex;
  flex-direction: column;
  align-items: center;
  gap: 2px;
  width: 60px;
  padding: var(--s2) 0 6px;
  border-radius: var(--radius);
  color: var(--muted);
  font-weight: 500;
}
.page:hover {
  background: var(--raised);
}
.page[aria-current] {
  background: var(--accent-soft);
  color: var(--accent-text);
  font-weight: 650;
}
</style>
