<script setup lang="ts">
import { X } from '@lucide/vue'
import { DialogContent, DialogOverlay, DialogPortal, DialogRoot, DialogTitle } from 'reka-ui'
import AppButton from './AppButton.vue'

const { width = 520 } = defineProps<{
  title: string
  width?: number
  /** Keeps the head in place, for a dialog whose height changes. */
  top?: boolean
}>()
const emit = defineEmits<{ close: []; submit: [] }>()

/** Without this the first control gets the focus, even if it is a choice that was not made. */
function focusFirst(event: Event): void {
  const dialog = event.target as HTMLElement
  const first = dialog.querySelector('input, select, button')
  const wanted = first?.matches('[type=radio]') ? '[data-autofocus], :checked' : '[data-autofocus]'
  const control = dialog.querySelector<HTMLElement>(wanted)
  if (!control) return
  event.preventDefault()
  control.focus()
}
</script>

<!-- Open for as long as it is mounted. Enter, or a button of type submit, submits it. -->
<template>
  <DialogRoot open @update:open="emit('close')">
    <DialogPortal>
      <DialogOverlay class="dialog-overlay" :class="{ top }">
        <DialogContent
          as-child
          :aria-describedby="undefined"
          @interact-outside.prevent
          @open-auto-focus="focusFirst"
        >
          <form class="dialog" :style="{ width: `${width}px` }" @submit.prevent="emit('submit')">
            <DialogTitle class="clip">{{ title }}</DialogTitle>
            <div class="body stack scroll"><slot /></div>
            <div v-if="$slots.actions" class="actions row"><slot name="actions" /></div>
            <AppButton class="close" kind="quiet" :icon="X" label="Close" @click="emit('close')" />
          </form>
        </DialogContent>
      </DialogOverlay>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
.dialog-overlay {
  position: fixed;
  inset: 0;
  z-index: 10;
  display: flex;
  align-items: center;
  justify-content: center;
  padding: var(--s5);
  background: rgb(10 12 16 / 0.45);
}
.dialog-overlay.top {
  align-items: flex-start;
  padding-top: 9vh;
}
</style>

<style scoped>
.dialog {
  position: relative;
  display: flex;
  flex-direction: column;
  max-width: 100%;
  max-height: 100%;
  border-radius: var(--radius-l);
  background: var(--surface);
  box-shadow: var(--shadow);
}
h2 {
  flex: none;
  padding: 20px 56px var(--s2) var(--s5);
}
.body {
  padding: var(--s2) var(--s5) var(--s5);
}
.actions {
  justify-content: flex-end;
  padding: var(--s3) var(--s5);
  border-top: 1px solid var(--line);
}
.close {
  position: absolute;
  top: 14px;
  right: var(--s4);
}
</style>
