<script setup lang="ts">
import { LocateFixed, Maximize, Minus, MonitorX, Plus, RefreshCw } from '@lucide/vue'
import type { Regl } from 'regl'
import { computed, onBeforeUnmount, onMounted, ref, useId, useTemplateRef, watch, watchEffect } from 'vue'
import AppButton from '../components/AppButton.vue'
import EmptyState from '../components/EmptyState.vue'
import { useSize } from '../lib/use-size'
import { useShell } from '../shell/store'
import { createCamera, fit, zoom, type Camera, type View } from './camera'
import { sceneGestures } from './gestures'
import { startRegl } from './gl'
import { readPalette } from './palette'
import { drawShapes, pickMarker } from './shapes'
import { createTileRenderer } from './tile-renderer'
import type { Drag, Layer, Point } from './types'

const props = defineProps<{
  label: string
  /** It is drawn again when this array is replaced. */
  layers: Layer[]
  /** What "Fit" shows. */
  extent: Point[]
  camera?: Camera
  /** What "Follow" keeps in the middle. */
  subject?: Point | null
  noGrid?: boolean
  /** Drags are emitted, and the view pans with Shift or another button. */
  tool?: boolean
  /** It never has tiles, and so needs no WebGL. */
  shapesOnly?: boolean
}>()
const emit = defineEmits<{ drag: [drag: Drag]; hover: [at: Point | null]; pick: [id: string | null] }>()

const SLOW_FRAME_MS = 40
const LONGEST_REST_MS = 600

const shell = useShell()
const ownCamera = createCamera()
const activeCamera = (): Camera => props.camera ?? ownCamera
const tileCanvas = useTemplateRef('tileCanvas')
const shapeCanvas = useTemplateRef('shapeCanvas')
const size = useSize(useTemplateRef('frame'))
const status = ref<'ready' | 'lost' | 'unavailable'>('ready')
const helpId = useId()
const enterHint = computed(() => {
  if (props.tool) return ' · Enter starts and ends'
  return props.layers.some((layer) => layer.kind === 'marker' && layer.id) ? ' · Enter picks a mark' : ''
})
const view = (): View => ({ ...activeCamera(), ...size })

let regl: Regl | null = null
let tiles: ReturnType<typeof createTileRenderer> | null = null
let palette = readPalette()
let stale = false
let drawing = false

function draw(): void {
  const [below, above] = [tileCanvas.value, shapeCanvas.value]
  const able = props.shapesOnly || (regl && !regl._gl.isContextLost())
  if (!able || !below || !above || !size.width || !size.height) return
  const [width, height] = [size.width, size.height].map((side) => Math.round(side * devicePixelRatio))
  for (const canvas of [below, above]) {
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height })
  }
  const shapes = props.layers.filter((layer) => layer.kind !== 'tiles')
  const tileLayers = props.layers.filter((layer) => layer.kind === 'tiles')
  if (regl) tiles ??= createTileRenderer(regl)
  tiles?.draw(tileLayers, view(), palette)
  drawShapes(above.getContext('2d')!, shapes, view(), palette, !props.noGrid)
}

/**
 * Without a graphics card a frame can take longer than the data's period. Resting after a slow one leaves
 * the page time for clicks and keys.
 */
function drawSoon(): void {
  stale = true
  if (drawing) return
  drawing = true
  requestAnimationFrame(() => {
    const start = performance.now()
    stale = false
    draw()
    requestAnimationFrame(() => {
      const took = performance.now() - start
      const next = (): void => {
        drawing = false
        if (stale) drawSoon()
      }
      if (took < SLOW_FRAME_MS) next()
      else setTimeout(next, Math.min(2 * took, LONGEST_REST_MS))
    })
  })
}

watchEffect(() => {
  const camera = activeCamera()
  if (camera.tracking === 'fit') fit(camera, props.extent, size.width, size.height)
  if (camera.tracking === 'follow' && props.subject) [camera.x, camera.y] = [props.subject.x, props.subject.y]
})
watch(() => [props.layers, props.noGrid, view(), status.value, shell.theme], drawSoon)
watch(
  () => shell.theme,
  () => (palette = readPalette()),
)

onMounted(async () => {
  if (props.shapesOnly) return drawSoon()
  regl = await startRegl(tileCanvas.value!)
  drawSoon()
  if (!regl) status.value = 'unavailable'
  regl?.on('lost', () => {
    tiles?.release()
    tiles = null
    status.value = 'lost'
  })
  regl?.on('restore', () => (status.value = 'ready'))
})
onBeforeUnmount(() => {
  regl?.destroy()
  // A browser allows few contexts, and would otherwise hold this one until it collects garbage.
  regl?._gl.getExtension('WEBGL_lose_context')?.loseContext()
  regl = null
})

const gestures = sceneGestures({
  camera: activeCamera,
  view,
  hasTool: () => props.tool,
  drag: (drag) => emit('drag', drag),
  hover: (at) => emit('hover', at),
  pick: (at) => emit('pick', pickMarker(props.layers, at, activeCamera().scale)),
})
watch(view, gestures.viewMoved)

function toggle(tracking: Camera['tracking']): void {
  activeCamera().tracking = activeCamera().tracking === tracking ? null : tracking
}

/** What the view shows, without its controls; null while it cannot draw. */
function picture(): HTMLCanvasElement | null {
  if (status.value !== 'ready') return null
  // WebGL keeps a picture only until it is on the screen.
  draw()
  const { width, height } = tileCanvas.value!
  const copy = Object.assign(document.createElement('canvas'), { width, height })
  for (const canvas of [tileCanvas.value!, shapeCanvas.value!]) copy.getContext('2d')!.drawImage(canvas, 0, 0)
  return copy
}
defineExpose({ picture })
</script>

<!-- A view from above, in metres. The default slot lies over it. -->
<template>
  <div ref="frame" class="scene">
    <canvas v-show="status === 'ready'" ref="tileCanvas" class="ground" aria-hidden="true" />
    <canvas
      v-show="status === 'ready'"
      ref="shapeCanvas"
      :class="{ tool }"
      role="application"
      tabindex="0"
      :aria-label="label"
      :aria-describedby="helpId"
      v-on="gestures.listeners"
    />
    <template v-if="status === 'ready'">
      <span class="crosshair" aria-hidden="true"><Plus :size="24" :stroke-width="1.5" /></span>
      <p :id="helpId" class="keys floating small">Arrows pan · + and − zoom · 0 fits{{ enterHint }}</p>
      <div class="controls floating">
        <AppButton kind="quiet" :icon="Plus" label="Zoom in" @click="zoom(activeCamera(), 1.5)" />
        <AppButton kind="quiet" :icon="Minus" label="Zoom out" @click="zoom(activeCamera(), 1 / 1.5)" />
        <AppButton
          kind="quiet"
          :icon="Maximize"
          label="Fit"
          :aria-pressed="activeCamera().tracking === 'fit'"
          @click="activeCamera().tracking = 'fit'"
        />
        <AppButton
          v-if="subject"
          kind="quiet"
          :icon="LocateFixed"
          label="Follow the robot"
          :aria-pressed="activeCamera().tracking === 'follow'"
          @click="toggle('follow')"
        />
      </div>
      <slot />
    </template>
    <EmptyState
      v-else-if="status === 'lost'"
      role="status"
      :icon="RefreshCw"
      title="Waiting for the graphics card"
      text="The system reset it. Nothing is lost: the view comes back by itself, or when you open this page again."
    />
    <EmptyState
      v-else
      role="status"
      :icon="MonitorX"
      title="This view needs WebGL"
      text="WebGL is switched off or not available on this computer. Update the graphics driver, or run “wheelwright serve” and use a browser that has it. Maps are still built and can be saved, and the other pages work."
    />
  </div>
</template>

<style>
:root {
  --map-unknown: #dfe2e8;
  --map-free: #ffffff;
}
:root[data-theme='dark'] {
  --map-unknown: #12141a;
  --map-free: #303644;
}
.scene .floating {
  position: absolute;
  padding: var(--s1) var(--s2);
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--surface);
}
.scene button.button[aria-pressed='true'] {
  background: var(--accent-soft);
  box-shadow: inset 0 0 0 1px var(--accent);
  color: var(--accent-text);
}
</style>

<style scoped>
.scene {
  position: relative;
  display: flex;
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: var(--radius-l);
  background: var(--surface);
}
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
  border-radius: inherit;
  outline-offset: -2px;
  cursor: grab;
  touch-action: none;
}
canvas.ground {
  background: var(--map-unknown);
}
canvas.tool {
  cursor: crosshair;
}
.scene .controls {
  right: var(--s2);
  bottom: var(--s2);
  display: grid;
  gap: 2px;
  padding: 2px;
}
.crosshair {
  position: absolute;
  inset: 0;
  display: grid;
  place-items: center;
}
.keys {
  bottom: 48px;
  left: var(--s2);
}
.crosshair,
.keys {
  visibility: hidden;
  pointer-events: none;
}
canvas:focus-visible ~ :is(.crosshair, .keys) {
  visibility: visible;
}
</style>
