<script setup lang="ts">
import { computed, useTemplateRef } from 'vue'
import { useSize } from '../../lib/use-size'
import { useSession } from '../../shell/session-store'

const session = useSession()
const size = useSize(useTemplateRef('frame'))
/** Pixels per metre: about 4 m around the robot. */
const scale = computed(() => Math.max(20, Math.min(size.width, size.height) / 8))

function pathOf(
  pairs: Float32Array | undefined,
  piece: (x: string, y: string, index: number) => string,
): string {
  let path = ''
  for (let i = 0; pairs && i < pairs.length; i += 2)
    path += piece(pairs[i].toFixed(3), pairs[i + 1].toFixed(3), i)
  return path
}

const pose = computed(() => session.view?.pose ?? { x: 0, y: 0, yaw: 0 })
const trail = computed(() => pathOf(session.view?.trail, (x, y, index) => `${index ? 'L' : 'M'}${x} ${y}`))
const scan = computed(() => pathOf(session.view?.scan, (x, y) => `M${x} ${y}h0`))
const grid = computed(() => {
  const reach = Math.ceil(Math.max(size.width, size.height) / scale.value / 2) + 1
  const [x, y] = [Math.round(pose.value.x), Math.round(pose.value.y)]
  const lines = Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach)
  return lines
    .map((at) => `M${x + at} ${y - reach}v${2 * reach}M${x - reach} ${y + at}h${2 * reach}`)
    .join('')
})
</script>

<template>
  <div ref="frame" class="frame">
    <svg role="img" aria-label="The robot from above, with its trail by odometry and its laser scan">
      <g :transform="`translate(${size.width / 2} ${size.height / 2}) scale(${scale} ${-scale})`">
        <g :transform="`translate(${-pose.x} ${-pose.y})`">
          <path class="grid" :d="grid" />
          <path class="trail" :d="trail" />
        </g>
        <g :transform="`rotate(${(pose.yaw * 180) / Math.PI})`">
          <path class="scan" :d="scan" />
          <path class="robot" d="M13 0-8 8-4 0-8-8z" :transform="`scale(${1 / scale})`" />
        </g>
      </g>
    </svg>
    <span class="key small muted">Odometry{{ scan ? ' and laser' : '' }}, on a 1 m grid</span>
  </div>
</template>

<style scoped>
.frame {
  position: relative;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
svg {
  position: absolute;
  width: 100%;
  height: 100%;
}
path {
  fill: none;
  stroke-linecap: round;
  stroke-linejoin: round;
  vector-effect: non-scaling-stroke;
}
.grid {
  stroke: var(--line);
}
.trail {
  stroke: var(--plot-after);
  stroke-width: 2;
}
.scan {
  stroke: var(--plot-before);
  stroke-width: 3;
}
.robot {
  fill: var(--text);
  stroke: var(--surface);
}
.key {
  position: absolute;
  bottom: var(--s1);
  left: var(--s1);
  padding: 0 var(--s1);
  background: var(--surface);
}
</style>
