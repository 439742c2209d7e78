<script setup lang="ts">
import { computed } from 'vue'
import type { Placement } from '../../../main/estimation/tags/config'

const props = defineProps<{ tag: Placement; camera: Placement; baseHeight: number; view: 'side' | 'top' }>()

type Vector = [number, number, number]

/** A point of a mounted frame, in the base. */
function inBase({ xyz, rpy }: Placement, point: Vector): Vector {
  const turned: Vector = [...point]
  rpy.forEach((angle, axis) => {
    const [a, b] = [(axis + 1) % 3, (axis + 2) % 3]
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
    ;[turned[a], turned[b]] = [turned[a] * cos - turned[b] * sin, turned[a] * sin + turned[b] * cos]
  })
  return [turned[0] + xyz[0], turned[1] + xyz[1], turned[2] + xyz[2]]
}

/** The drawing reaches 100 units from the base, whatever the robot's size. */
const scale = computed(
  () => 100 / Math.max(0.1, ...[...props.tag.xyz, ...props.camera.xyz, props.baseHeight].map(Math.abs)),
)

function at(mount: Placement, ...units: Vector): { x: number; y: number } {
  const [x, y, z] = inBase(mount, units.map((unit) => unit / scale.value) as Vector)
  return { x: x * scale.value, y: -(props.view === 'side' ? z : y) * scale.value }
}

const line = (mount: Placement, ...points: Vector[]): string =>
  `M${points.map((point) => Object.values(at(mount, ...point)).join(' ')).join('L')}`

const square = (half: number, z: number): Vector[] => [
  [-half, -half, z],
  [half, -half, z],
  [half, half, z],
  [-half, half, z],
]
const cone = computed(() =>
  square(30, 80)
    .map((corner, k, all) => `${line(props.camera, [0, 0, 0], corner, all[(k + 1) % 4])}Z`)
    .join(''),
)
const floor = computed(() => Math.max(props.baseHeight * scale.value, 0))
const roof = computed(() => Math.min(floor.value - 60, 5 - props.tag.xyz[2] * scale.value))
const arrow = computed(() => line(props.tag, [0, 0, 0], [0, -24, 0], [-6, -16, 0], [0, -24, 0], [6, -16, 0]))
</script>

<template>
  <svg
    viewBox="-170 -135 400 260"
    role="img"
    :aria-label="`The tag and the camera from ${view === 'side' ? 'the right' : 'above'}`"
  >
    <g class="body">
      <template v-if="view === 'side'">
        <path :d="`M-150 ${floor}H210`" />
        <rect x="-95" :y="roof" width="165" :height="floor - 26 - roof" rx="8" />
        <circle :cy="floor - 33" r="33" />
        <circle cx="-75" :cy="floor - 13" r="13" />
      </template>
      <template v-else>
        <rect x="-95" y="-50" width="165" height="100" rx="12" />
        <rect v-for="y in [-74, 54]" :key="y" x="-33" :y width="66" height="20" rx="5" />
      </template>
    </g>
    <path class="camera" :d="cone" />
    <circle class="lens" :cx="at(camera, 0, 0, 0).x" :cy="at(camera, 0, 0, 0).y" r="4" />
    <text v-bind="at(camera, 0, 0, 116)">Camera</text>
    <path class="tag" :d="`${line(tag, ...square(30, 0))}Z${arrow}`" />
    <text :x="at(tag, 0, 0, 0).x - 52" :y="at(tag, 0, 0, 0).y - 6">Tag</text>
    <path class="base" d="M-5 0H5M0 -5V5" />
    <text y="17">Base</text>
    <text class="caption" x="-160" y="-120">
      {{ view === 'side' ? 'From the right' : 'From above' }} · forward →
    </text>
  </svg>
</template>

<style scoped>
svg {
  flex: 1;
  min-height: 0;
  stroke-linejoin: round;
}
.body {
  fill: var(--raised);
  stroke: var(--line-strong);
}
.camera {
  fill: var(--plot-before);
  fill-opacity: 0.1;
  stroke: var(--plot-before);
}
.lens {
  fill: var(--plot-before);
}
.tag {
  fill: none;
  stroke: var(--accent);
  stroke-width: 2.5;
}
.base {
  stroke: var(--text);
  stroke-width: 1.5;
}
text {
  fill: var(--text);
  font-size: 12px;
  text-anchor: middle;
  dominant-baseline: middle;
}
.caption {
  fill: var(--muted);
  text-anchor: start;
}
</style>
