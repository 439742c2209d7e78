<script setup lang="ts">
import { X } from '@lucide/vue'
import AppButton from '../components/AppButton.vue'
import AppDialog from '../components/AppDialog.vue'
import NoticeBox from '../components/NoticeBox.vue'
import FilePicker from './FilePicker.vue'
import { openPicker, openQuestion } from './prompts'
import { useShell } from './store'

const shell = useShell()
</script>

<template>
  <FilePicker v-if="openPicker" :request="openPicker.request" @answer="openPicker.answer" />
  <AppDialog
    v-if="openQuestion"
    :title="openQuestion.question.title"
    :width="460"
    @close="openQuestion.answer(null)"
  >
    <p class="question">{{ openQuestion.question.text }}</p>
    <template #actions>
      <AppButton @click="openQuestion.answer(null)">Cancel</AppButton>
      <AppButton
        v-for="choice in openQuestion.question.choices"
        :key="choice"
        :kind="choice === openQuestion.question.choices.at(-1) ? 'primary' : undefined"
        @click="openQuestion.answer(choice)"
      >
        {{ choice }}
      </AppButton>
    </template>
  </AppDialog>
  <div class="toasts stack" aria-live="polite">
    <NoticeBox v-for="toast in shell.toasts" :key="toast.id" :level="toast.level" class="toast">
      {{ toast.message }}
      <template #action>
        <AppButton kind="quiet" :icon="X" label="Dismiss" @click="shell.dismiss(toast.id)" />
      </template>
    </NoticeBox>
  </div>
</template>

<style scoped>
.question {
  overflow-wrap: anywhere;
}
/* Above a page's bottom row of controls. */
.toasts {
  position: fixed;
  bottom: 96px;
  left: max(var(--s2), 50% - 420px);
  z-index: 20;
  gap: var(--s1);
  width: min(540px, 100% - 2 * var(--s2));
}
/* Below a dialog, or left of the buttons of a tall one. */
body:has([role='dialog']) .toasts {
  bottom: 36px;
}
.toast {
  padding-block: 6px;
  box-shadow: var(--shadow);
  pointer-events: auto;
}
</style>
