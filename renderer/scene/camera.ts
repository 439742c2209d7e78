import { reactive } from 'vue'
import type { Pose2 } from '../../main/math/se2'
import type { Point } from './types'

/** Views that are given the same camera move together. */
export interface Camera extends Point {
  /** Pixels per metre. */
  scale: number
  /** What it keeps in view by itself, until the user moves it. */
  tracking: 'fit' | 'follow' | null
}

export interface View extends Point {
  scale: number
  width: number
  height: number
}

const SCALES = { least: 0.02, most: 4000, mostToFit: 400 }
const FIT_MARGIN = 0.88

export const createCamera = (): Camera => reactive({ x: 0, y: 0, scale: 50, tracking: 'fit' })

export function toScreen(view: View, x: number, y: number): [number, number] {
  return [view.width / 2 + (x - view.x) * view.scale, view.height / 2 - (y - view.y) * view.scale]
}

export function toWorld(view: View, left: number, top: number): Point {
  return {
    x: view.x + (left - view.width / 2) / view.scale,
    y: view.y - (top - view.height / 2) / view.scale,
  }
}

/** A point of a pose's own frame, in the frame that the pose is given in. */
export function fromFrame(pose: Pose2, x: number, y: number): Point {
  const [cos, sin] = [Math.cos(pose.yaw), Math.sin(pose.yaw)]
  return { x: pose.x + cos * x - sin * y, y: pose.y + sin * x + cos * y }
}

export function intoFrame(pose: Pose2, { x, y }: Point): Point {
  return fromFrame({ x: 0, y: 0, yaw: -pose.yaw }, x - pose.x, y - pose.y)
}

/** Moves the picture by so many pixels. */
export function pan(camera: Camera, right: number, down: number): void {
  camera.x -= right / camera.scale
  camera.y += down / camera.scale
  camera.tracking = null
}

/** `anchor` stays where it is on the screen. A camera that follows goes on following. */
export function zoom(camera: Camera, factor: number, anchor: Point = camera): void {
  const scale = Math.min(SCALES.most, Math.max(SCALES.least, camera.scale * factor))
  if (camera.tracking !== 'follow') {
    camera.x = anchor.x + ((camera.x - anchor.x) * camera.scale) / scale
    camera.y = anchor.y + ((camera.y - anchor.y) * camera.scale) / scale
    camera.tracking = null
  }
  camera.scale = scale
}

export function extentOf(points: Point[]): { left: number; right: number; bottom: number; top: number } {
  const extent = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity }
  for (const { x, y } of points) {
    extent.left = Math.min(extent.left, x)
    extent.right = Math.max(extent.right, x)
    extent.bottom = Math.min(extent.bottom, y)
    extent.top = Math.max(extent.top, y)
  }
  return extent
}

export function fit(camera: Camera, points: Point[], width: number, height: number): void {
  if (points.length === 0 || width === 0 || height === 0) return
  const { left, right, bottom, top } = extentOf(points)
  const scale = FIT_MARGIN * Math.min(width / (right - left), height / (top - bottom))
  camera.x = (left + right) / 2
  camera.y = (bottom + top) / 2
  camera.scale = Math.max(SCALES.least, Math.min(SCALES.mostToFit, scale))
}
