import { roundStep } from '../../main/text/format'
import { toScreen, toWorld, type View } from './camera'
import type { Palette } from './palette'
import type { Label, Layer, LineLayer, Marker, Point, PointLayer, Shape } from './types'

type Pen = CanvasRenderingContext2D

const PICK_PIXELS = 12
const WIDEST_GRID_PIXELS = 130

const OUTLINES: Record<Marker['shape'], Path2D> = {
  arrow: new Path2D('M13 0L-9 9L-4 0L-9 -9Z'),
  axes: new Path2D('M0 -22V0H30M24 -4L30 0L24 4'),
  dot: new Path2D('M4 0A4 4 0 1 0 -4 0A4 4 0 1 0 4 0'),
  square: new Path2D('M-6 -6H6V6H-6Z'),
  diamond: new Path2D('M0 -4L4 0L0 4L-4 0Z'),
  cross: new Path2D('M-5 -5L5 5M5 -5L-5 5'),
  ring: new Path2D('M4 0A4 4 0 1 0 -4 0A4 4 0 1 0 4 0'),
  halo: new Path2D('M11 0A11 11 0 1 0 -11 0A11 11 0 1 0 11 0'),
}
const UNFILLED: Marker['shape'][] = ['axes', 'cross', 'ring', 'halo']

function drawLine(pen: Pen, line: LineLayer, view: View): void {
  const { points } = line
  pen.beginPath()
  for (let k = 0; k < points.length; k += 2)
    pen[line.segments && k % 4 === 0 ? 'moveTo' : 'lineTo'](...toScreen(view, points[k], points[k + 1]))
  if (line.closed) pen.closePath()
  pen.lineWidth = line.width ?? 1.5
  pen.setLineDash(line.dash ?? [])
  pen.stroke()
  pen.globalAlpha = line.fill ?? 0
  if (line.fill) pen.fill()
}

function drawPoints(pen: Pen, { points, size = 3 }: PointLayer, view: View): void {
  for (let k = 0; k < points.length; k += 2) {
    const [x, y] = toScreen(view, points[k], points[k + 1])
    pen.fillRect(x - size / 2, y - size / 2, size, size)
  }
}

function drawMarker(pen: Pen, marker: Marker, view: View, palette: Palette): void {
  pen.translate(...toScreen(view, marker.x, marker.y))
  pen.rotate(-(marker.yaw ?? 0))
  const outline = OUTLINES[marker.shape]
  pen.strokeStyle = palette.css('surface')
  pen.lineWidth = 3.5
  pen.stroke(outline)
  pen.strokeStyle = palette.css(marker.colour)
  pen.lineWidth = 1.5
  if (UNFILLED.includes(marker.shape)) pen.stroke(outline)
  else pen.fill(outline)
}

function drawText(pen: Pen, text: string, x: number, y: number, palette: Palette): void {
  pen.strokeStyle = palette.css('surface')
  pen.fillStyle = palette.css('text')
  pen.lineWidth = 3
  pen.strokeText(text, x, y)
  pen.fillText(text, x, y)
}

function drawLabel(pen: Pen, label: Label, view: View, palette: Palette): void {
  const [x, y] = toScreen(view, label.x, label.y)
  const [right, down] = label.offset ?? [0, 0]
  drawText(pen, label.text, x + right, y + down, palette)
}

function drawGrid(pen: Pen, step: number, view: View, palette: Palette): void {
  const corner = toWorld(view, 0, 0)
  const [left, top] = toScreen(view, Math.ceil(corner.x / step) * step, Math.floor(corner.y / step) * step)
  pen.fillStyle = palette.css('line-strong')
  pen.globalAlpha = 0.22
  for (let x = left; x < view.width; x += step * view.scale) pen.fillRect(Math.round(x), 0, 1, view.height)
  for (let y = top; y < view.height; y += step * view.scale) pen.fillRect(0, Math.round(y), view.width, 1)
  pen.globalAlpha = 1
}

/** As long as a square of the grid is wide. */
function drawScaleBar(pen: Pen, step: number, view: View, palette: Palette): void {
  const [length, y] = [step * view.scale, view.height - 14]
  pen.strokeStyle = palette.css('text')
  pen.lineWidth = 1.5
  pen.stroke(new Path2D(`M16 ${y - 5}v5h${length}v-5`))
  const text = step < 1 ? `${Math.round(step * 100)} cm` : `${step} m`
  drawText(pen, text, 16 + length / 2, y - 11, palette)
}

export function drawShapes(pen: Pen, shapes: Shape[], view: View, palette: Palette, grid: boolean): void {
  const step = roundStep(WIDEST_GRID_PIXELS / view.scale)
  pen.setTransform(pen.canvas.width / view.width, 0, 0, pen.canvas.height / view.height, 0, 0)
  pen.clearRect(0, 0, view.width, view.height)
  pen.font = "500 12px 'Inter Variable', system-ui, sans-serif"
  pen.textAlign = 'center'
  pen.textBaseline = 'middle'
  pen.lineJoin = 'round'
  if (grid) drawGrid(pen, step, view, palette)
  for (const shape of shapes) {
    pen.save()
    if (shape.kind !== 'label') pen.strokeStyle = pen.fillStyle = palette.css(shape.colour)
    if (shape.kind === 'line') drawLine(pen, shape, view)
    else if (shape.kind === 'points') drawPoints(pen, shape, view)
    else if (shape.kind === 'marker') drawMarker(pen, shape, view, palette)
    else drawLabel(pen, shape, view, palette)
    pen.restore()
  }
  drawScaleBar(pen, step, view, palette)
}

/** The id of the nearest marker within reach of a point. */
export function pickMarker(layers: Layer[], at: Point, scale: number): string | null {
  let nearest: { id: string | null; pixels: number } = { id: null, pixels: PICK_PIXELS }
  for (const layer of layers) {
    if (layer.kind !== 'marker' || layer.id === undefined) continue
    const pixels = Math.hypot(layer.x - at.x, layer.y - at.y) * scale
    if (pixels <= nearest.pixels) nearest = { id: layer.id, pixels }
  }
  return nearest.id
}
