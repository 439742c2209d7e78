<script setup lang="ts">
import { shallowRef, watchEffect } from 'vue'
import { tagPicture } from './pictures'

const { family, id, size } = defineProps<{ family: string; id: number; size: number }>()
const picture = shallowRef<{ cells: number; path: string } | null>()

watchEffect(async (onCleanup) => {
  let wanted = true
  onCleanup(() => (wanted = false))
  const rows = await tagPicture(family, id)
  const squares = rows?.flatMap((row, y) => row.map((black, x) => (black ? `M${x} ${y}h1v1h-1z` : '')))
  if (wanted) picture.value = rows && { cells: rows.length, path: squares!.join('') }
})
</script>

<!-- Black on white in both themes, as it is printed. -->
<template>
  <svg
    :width="size"
    :height="size"
    :viewBox="`0 0 ${picture?.cells ?? 10} ${picture?.cells ?? 10}`"
    aria-hidden="true"
  >
    <g v-if="picture" shape-rendering="crispEdges">
      <rect width="100%" height="100%" fill="#fff" />
      <path :d="picture.path" fill="#000" />
    </g>
    <g v-else-if="picture === null">
      <title>{{ family }} has no tag {{ id }}</title>
      <path d="M1 1h8v8h-8zl8 8" fill="transparent" stroke="currentColor" stroke-width="0.4" />
    </g>
  </svg>
</template>
