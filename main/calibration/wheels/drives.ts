import type { Arc } from '../../estimation/odometry/odometry'
import type { Direction } from './types'

export function signOf(direction: Direction): number {
  return direction === 'clockwise' ? -1 : 1
}

export function lineDrive(distance: number): Arc[] {
  return [{ distance, turn: 0 }]
}

export function spinDrive(turns: number, direction: Direction): Arc[] {
  return [{ distance: 0, turn: signOf(direction) * 2 * Math.PI * turns }]
}

export function circleDrive(radius: number, direction: Direction): Arc[] {
  return [{ distance: 2 * Math.PI * radius, turn: signOf(direction) * 2 * Math.PI }]
}

export function squareDrive(side: number, direction: Direction): Arc[] {
  return Array.from({ length: 4 }, () => [...lineDrive(side), ...spinDrive(1 / 4, direction)]).flat()
}
