<script setup lang="ts">
import { computed } from 'vue'
import { millimetres } from '../../../main/text/format'
import { useProfile } from '../../shell/profile-store'

const store = useProfile()
const wheels = computed(() => store.profile.wheels)

/** Half the height of a wheel seen from above: to scale, within what the drawing can hold. */
const half = (radius: number): number => Math.min(100, Math.max(24, (240 * radius) / wheels.value.baseline))
const sides = computed(() => [
  { name: 'Left', sign: -1, radius: wheels.value.left_radius },
  { name: 'Right', sign: 1, radius: wheels.value.right_radius },
])
</script>

<template>
  <svg
    viewBox="-290 -190 580 400"
    role="img"
    aria-label="The robot from above, with its wheel radii and baseline"
  >
    <rect class="body" x="-98" y="-140" width="196" height="260" rx="44" />
    <path class="guide" d="M-120 0H120" />
    <path class="heading" d="M0 0V-92M-11-79 0-92 11-79" />
    <circle r="4" class="centre" />
    <text y="-106" class="name">Forward</text>
    <g v-for="{ name, sign, radius } in sides" :key="name">
      <rect
        class="wheel"
        :x="sign * 120 - 13"
        :y="-half(radius)"
        width="26"
        :height="2 * half(radius)"
        rx="8"
      />
      <path class="guide" :d="`M${sign * 120} ${half(radius) + 4}V150`" />
      <path class="measure" :d="`M${sign * 152 - 6} 0h12m-6 0V${-half(radius)}m-6 0h12`" />
      <g :transform="`translate(${sign * 215} ${-half(radius) / 2})`">
        <text y="-4" class="name">{{ name }} radius</text>
        <text y="15" class="value">{{ millimetres(radius, 2) }}</text>
      </g>
    </g>
    <path class="measure" d="M-120 150v12m0-6H120m0-6v12" />
    <text y="178" class="name">Baseline, between the middles of the treads</text>
    <text y="197" class="value">{{ millimetres(wheels.baseline, 2) }}</text>
  </svg>
</template>

<style scoped>
svg {
  width: 100%;
  max-width: 680px;
  max-height: 100%;
}
.body {
  fill: var(--raised);
  stroke: var(--line-strong);
}
.wheel,
.centre {
  fill: var(--text);
}
path {
  fill: none;
  stroke-linecap: round;
  stroke-linejoin: round;
}
.guide {
  stroke: var(--line-strong);
  stroke-dasharray: 3 4;
}
.heading {
  stroke: var(--text);
  stroke-width: 2;
}
.measure {
  stroke: var(--accent);
  stroke-width: 1.5;
}
text {
  font-size: var(--text-s);
  text-anchor: middle;
}
.name {
  fill: var(--muted);
}
.value {
  fill: var(--accent-text);
  font-size: var(--text-m);
  font-weight: 600;
}
</style>
