import type { Colour } from '../../scene/types'

export interface LegendEntry {
  label: string
  colour: Colour
  /** An SVG path in a box of 28 × 14. */
  symbol: string
  filled?: boolean
  width?: number
  dash?: number[]
}

const LINE = 'M1 7H27'
const BLOCK = 'M7 2H21V12H7Z'

const ENTRIES = {
  map: { label: 'Map', colour: 'text', symbol: 'M5 12V3H23V12', width: 3 },
  costmap: { label: 'Costmap', colour: 'plot-after', symbol: 'M4 7L24 1V13Z', filled: true },
  scan: { label: 'Scan', colour: 'error', symbol: 'M4 10L14 4L26 9', width: 3, dash: [3, 3] },
  robot: { label: 'Robot, 2σ ellipse', colour: 'accent', symbol: 'M22 7L7 1L10 7L7 13Z', filled: true },
  wheels: { label: 'Wheel trail', colour: 'plot-before', symbol: LINE, dash: [6, 4] },
  fused: { label: 'Fused trail', colour: 'plot-after', symbol: LINE, width: 2 },
  global: { label: 'Global trail', colour: 'plot-violet', symbol: LINE, width: 2, dash: [10, 3, 2, 3] },
  reference: { label: 'Reference trail', colour: 'plot-green', symbol: LINE, width: 2.5, dash: [2, 3] },
  keys: {
    label: 'Key poses and links',
    colour: 'plot-violet',
    symbol: 'M1 7H27M6 6H8V8H6ZM20 6H22V8H20Z',
    width: 1.5,
  },
  kept: { label: 'Loop closure', colour: 'plot-green', symbol: 'M14 1L20 7L14 13L8 7Z', filled: true },
  rejected: { label: 'Rejected closure', colour: 'warning', symbol: 'M18 7A4 4 0 1 0 10 7A4 4 0 1 0 18 7' },
  struck: { label: 'Struck-out closure', colour: 'error', symbol: 'M9 2L19 12M19 2L9 12' },
  frames: { label: 'Frames', colour: 'muted', symbol: 'M8 1V11H22M18 8L22 11L18 14' },
  grid: { label: 'Grid', colour: 'line-strong', symbol: 'M6 4H22M6 10H22M11 0V14M17 0V14', width: 1 },
  onlyHere: { label: 'Walls only in this map', colour: 'plot-before', symbol: BLOCK, filled: true },
  onlyThere: {
    label: 'Walls only in the other',
    colour: 'plot-violet',
    symbol: 'M6 12L12 2M11 12L17 2M16 12L22 2',
    width: 2.5,
  },
} satisfies Record<string, LegendEntry>

export type LayerId = keyof typeof ENTRIES
export const LEGEND: Record<LayerId, LegendEntry> = ENTRIES
