<script setup lang="ts">
import AppDialog from '../components/AppDialog.vue'
import { SHORTCUTS } from './commands'
import { PAGES } from './pages'

const emit = defineEmits<{ close: [] }>()

const ROWS = {
  'Go to a page': `Alt+1 to Alt+${PAGES.length}`,
  'Open files': SHORTCUTS.open,
  Save: SHORTCUTS.save,
  'Save as': SHORTCUTS.saveAs,
  Export: SHORTCUTS.export,
  Undo: SHORTCUTS.undo,
  Redo: SHORTCUTS.redo,
  'Start or stop a drive in the Wheels wizard': 'Space',
  'Drive the simulated robot': 'Arrow keys or WASD',
  'Close a dialog': 'Esc',
  'Show this list': 'F1',
}
</script>

<template>
  <AppDialog title="Keyboard shortcuts" @close="emit('close')">
    <table class="table">
      <tbody>
        <tr v-for="(keys, action) in ROWS" :key="action">
          <th scope="row">{{ action }}</th>
          <td class="number">
            <kbd>{{ keys }}</kbd>
          </td>
        </tr>
      </tbody>
    </table>
  </AppDialog>
</template>
