<script setup lang="ts" generic="Id extends string">
import { ArrowLeft, ArrowRight } from '@lucide/vue'
import { computed, useTemplateRef, watch } from 'vue'
import { focusContent } from '../lib/focus'
import AppButton from './AppButton.vue'
import PageFrame from './PageFrame.vue'

const props = defineProps<{
  title: string
  /** `blocked` says why a step cannot be entered yet. */
  steps: { id: Id; label: string; blocked?: string }[]
}>()
const step = defineModel<Id>({ required: true })

const index = computed(() => props.steps.findIndex(({ id }) => id === step.value))
const next = computed(() => props.steps.at(index.value + 1))

const frame = useTemplateRef('frame')
watch(step, () => focusContent(frame.value?.body), { flush: 'post' })
</script>

<template>
  <PageFrame ref="frame" :title :part="steps[index]?.label">
    <template #head>
      <nav :aria-label="`${title} steps`">
        <ol class="row">
          <li v-for="(item, position) in steps" :key="item.id" class="row">
            <button
              class="step plain row"
              :aria-current="item.id === step ? 'step' : undefined"
              :disabled="Boolean(item.blocked) && item.id !== step"
              :title="item.blocked"
              @click="step = item.id"
            >
              <span class="mark small number" aria-hidden="true">{{ position + 1 }}</span>
              {{ item.label }}
            </button>
          </li>
        </ol>
      </nav>
      <slot name="head" />
    </template>
    <slot />
    <template #foot>
      <AppButton v-if="index > 0" :icon="ArrowLeft" @click="step = steps[index - 1].id">Back</AppButton>
      <span class="grow" />
      <slot name="actions" />
      <template v-if="next">
        <span class="muted">{{ next.blocked }}</span>
        <AppButton kind="primary" :disabled="Boolean(next.blocked)" @click="step = next.id">
          Next: {{ next.label }} <ArrowRight :size="16" aria-hidden="true" />
        </AppButton>
      </template>
    </template>
  </PageFrame>
</template>

<style scoped>
li + li::before {
  width: var(--s5);
  border-top: 1px solid var(--line-strong);
  content: '';
}
.step {
  padding: var(--s1);
  border-radius: var(--radius);
  color: var(--muted);
  font-weight: 500;
  white-space: nowrap;
}
.step:disabled {
  opacity: 0.55;
  cursor: default;
}
.mark {
  display: grid;
  place-items: center;
  width: 22px;
  height: 22px;
  border: 1px solid var(--line-strong);
  border-radius: 50%;
}
[aria-current] {
  color: var(--text);
}
[aria-current] .mark {
  border-color: var(--accent);
  background: var(--accent);
  color: var(--on-accent);
}
</style>
