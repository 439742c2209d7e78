<script setup lang="ts">
import uPlot from 'uplot'
import 'uplot/dist/uPlot.min.css'
import { useTemplateRef, watchEffect } from 'vue'
import { useSize } from '../lib/use-size'
import { useShell } from '../shell/store'

export interface TimeSeries {
  values: (number | null)[]
  /** A band's two edges come one after the other, upper first. */
  look: 'line' | 'dashed' | 'dots' | 'marks' | 'band'
}

const props = defineProps<{
  label: string
  /** Seconds, rising. */
  t: number[]
  series: TimeSeries[]
  /** Fixes the vertical range, so that a few outliers do not flatten the rest. */
  range?: [number, number]
  /** Times to shade. */
  spans?: { start: number; end: number }[]
}>()

const frame = useTemplateRef('frame')
const size = useSize(frame)
const shell = useShell()

watchEffect(
  (onCleanup) => {
    if (!frame.value || size.width === 0 || !shell.theme) return
    const style = getComputedStyle(frame.value)
    const colour = (name: string): string => style.getPropertyValue(`--${name}`).trim()
    const none = (): null => null
    const looks: Record<TimeSeries['look'], uPlot.Series> = {
      line: { stroke: colour('plot-after'), width: 1.5, points: { show: false } },
      dashed: { stroke: colour('plot-before'), width: 1.5, dash: [6, 4], points: { show: false } },
      dots: { paths: none, points: { show: true, size: 3, width: 0, space: 0, fill: colour('plot-after') } },
      marks: {
        paths: none,
        points: { show: true, size: 9, width: 2, space: 0, stroke: colour('error'), fill: 'transparent' },
      },
      band: { stroke: colour('line-strong'), width: 1, points: { show: false } },
    }
    const axis = {
      stroke: colour('muted'),
      font: `12px ${style.fontFamily}`,
      grid: { stroke: colour('line'), width: 1 },
      ticks: { show: false },
    }
    const upper = props.series.findIndex(({ look }) => look === 'band') + 1
    const { spans = [] } = props

    function shade(plot: uPlot): void {
      plot.ctx.fillStyle = colour('warning-soft')
      for (const { start, end } of spans) {
        const [left, right] = [start, end].map((time) => plot.valToPos(time, 'x', true))
        plot.ctx.fillRect(left, plot.bbox.top, Math.max(3, right - left), plot.bbox.height)
      }
    }

    const plot = new uPlot(
      {
        width: size.width,
        height: size.height,
        legend: { show: false },
        cursor: { y: false, points: { show: false } },
        scales: { x: { time: false }, y: props.range ? { range: props.range } : {} },
        axes: [
          { ...axis, size: 24, values: (_, ticks) => ticks.map((tick) => `${tick} s`) },
          {
            ...axis,
            size: 56,
            values: (_, ticks) => ticks.map((tick) => String(Number(tick.toPrecision(4)))),
          },
        ],
        series: [{}, ...props.series.map(({ look }) => looks[look])],
        bands: upper > 0 ? [{ series: [upper, upper + 1], fill: colour('raised') }] : [],
        hooks: { drawClear: [shade] },
      },
      [props.t, ...props.series.map(({ values }) => values)],
      frame.value,
    )
    onCleanup(() => plot.destroy())
  },
  { flush: 'post' },
)
</script>

<template>
  <div
    ref="frame"
    class="frame"
    role="img"
    :aria-label="label"
    title="Drag to zoom in, double-click to zoom out"
  />
</template>

<style scoped>
.frame {
  position: relative;
  min-height: 100px;
}
.frame > :deep(.uplot) {
  position: absolute;
}
</style>
