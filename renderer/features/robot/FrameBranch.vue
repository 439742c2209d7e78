<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue'
import { computed } from 'vue'
import { clock, fixed } from '../../../main/text/format'
import type { FrameNode } from './frame-trees'

/** Seconds. Localisers stamp their transform up to a second ahead on purpose. */
const DOUBTFUL_AGE = 2

const { node } = defineProps<{ node: FrameNode }>()

const age = computed(() => {
  const seconds = node.link?.age ?? null
  if (seconds === null) return null
  const size = Math.abs(seconds)
  const span = size < 60 ? `${fixed(size, 1)} s` : size < 86400 ? clock(size) : 'over a day'
  return { text: `${span} ${seconds <= -0.05 ? 'ahead' : 'old'}`, doubtful: size > DOUBTFUL_AGE }
})
</script>

<template>
  <li :class="{ linked: node.link, dynamic: age }">
    <div class="row frame">
      <span class="name clip" :title="node.name">{{ node.name }}</span>
      <span v-if="age" class="row small number" :class="age.doubtful ? 'doubtful' : 'muted'">
        <TriangleAlert v-if="age.doubtful" :size="14" role="img" aria-label="Warning" />
        dynamic, {{ age.text }}
      </span>
      <span v-else class="small muted">{{ node.link ? 'static' : 'root' }}</span>
    </div>
    <ul v-if="node.children.length">
      <FrameBranch v-for="child in node.children" :key="child.name" :node="child" />
    </ul>
  </li>
</template>

<style scoped>
ul {
  margin-left: 10px;
}
.frame {
  height: 28px;
}
.name {
  min-width: 60px;
  padding: 0 var(--s2);
  border: 1px solid var(--line-strong);
  border-radius: var(--radius);
  font-weight: 500;
  text-align: center;
}
.linked {
  position: relative;
  padding-left: 18px;
}
/* The trunk that runs past a frame to its next sibling, then the twig to the frame itself. */
.linked::before,
.linked::after {
  position: absolute;
  top: -3px;
  left: 0;
  content: '';
}
.linked::before {
  height: 17px;
  border-left: 1px solid var(--line-strong);
}
.linked:not(:last-child)::before {
  height: 100%;
}
.linked::after {
  top: 13px;
  width: 18px;
  border-top: 1px solid var(--line-strong);
}
.dynamic::after {
  border-top: 2px dotted var(--accent);
}
.dynamic > .frame > .name {
  border-color: var(--accent);
  background: var(--accent-soft);
  color: var(--accent-text);
}
.doubtful {
  gap: var(--s1);
  color: var(--warning);
  font-weight: 600;
}
</style>
