<script setup lang="ts">
import { ChevronDown, Redo2, Save, Undo2 } from '@lucide/vue'
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuTrigger,
} from 'reka-ui'
import AppButton from '../components/AppButton.vue'
import { fileName } from '../../main/text/format'
import { history, runCommand, savesMap, SHORTCUTS, type CommandName } from './commands'
import { useProfile } from './profile-store'

const MENU: { name: CommandName; label: string }[] = [
  { name: 'new', label: 'New profile' },
  { name: 'open', label: 'Open…' },
  { name: 'saveAs', label: 'Save as…' },
  { name: 'duplicate', label: 'Duplicate' },
  { name: 'compare', label: 'Compare with…' },
  { name: 'export', label: 'Export…' },
  { name: 'report', label: 'Report…' },
]
const store = useProfile()
</script>

<template>
  <header class="bar row">
    <DropdownMenuRoot :modal="false">
      <DropdownMenuTrigger as-child>
        <AppButton kind="quiet" :label="`Profile: ${store.state.name}`">
          <strong class="name clip">{{ store.state.name }}</strong>
          <ChevronDown :size="14" aria-hidden="true" />
        </AppButton>
      </DropdownMenuTrigger>
      <DropdownMenuPortal>
        <DropdownMenuContent class="profile-menu" align="start" :side-offset="4">
          <DropdownMenuItem v-for="{ name, label } in MENU" :key="name" @select="runCommand({ name })">
            {{ label }} <span class="small" aria-hidden="true">{{ SHORTCUTS[name] }}</span>
          </DropdownMenuItem>
        </DropdownMenuContent>
      </DropdownMenuPortal>
    </DropdownMenuRoot>
    <span class="muted clip grow" :title="store.state.path ?? undefined">
      {{ store.state.path && fileName(store.state.path) }}
    </span>
    <AppButton
      kind="quiet"
      :icon="Undo2"
      :label="`Undo ${history().undo ?? ''}`"
      :disabled="!history().undo"
      @click="runCommand({ name: 'undo' })"
    />
    <AppButton
      kind="quiet"
      :icon="Redo2"
      :label="`Redo ${history().redo ?? ''}`"
      :disabled="!history().redo"
      @click="runCommand({ name: 'redo' })"
    />
    <AppButton
      :icon="Save"
      :title="SHORTCUTS.save"
      :disabled="!savesMap() && !store.state.dirty && store.state.path !== null"
      @click="runCommand({ name: 'save' })"
    >
      Save
    </AppButton>
  </header>
</template>

<style scoped>
.bar {
  padding: 0 var(--s5) 0 var(--s3);
  border-bottom: 1px solid var(--line);
  background: var(--surface);
}
.name {
  max-width: 360px;
}
</style>

<style>
.profile-menu {
  z-index: 5;
  padding: var(--s1);
  border-radius: var(--radius);
  background: var(--surface);
  box-shadow: var(--shadow);
}
.profile-menu > * {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: var(--s5);
  padding: 6px var(--s3);
  border-radius: 4px;
  cursor: pointer;
}
.profile-menu > [data-highlighted] {
  background: var(--accent);
  color: var(--on-accent);
}
</style>
