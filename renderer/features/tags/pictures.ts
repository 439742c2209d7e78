import { AprilTagFamily, type AprilTagConfig } from 'apriltag'

/** Loaded when first shown: three of the tables are near a megabyte each. */
const TABLES = new Map<string, () => Promise<{ default: AprilTagConfig }>>([
  ['tag36h11', () => import('apriltag/families/36h11.json')],
  ['tag36h10', () => import('apriltag/families/36h10.json')],
  ['tag25h9', () => import('apriltag/families/25h9.json')],
  ['tag16h5', () => import('apriltag/families/16h5.json')],
  ['tagStandard41h12', () => import('apriltag/families/standard41h12.json')],
  ['tagStandard52h13', () => import('apriltag/families/standard52h13.json')],
  ['tagCircle21h7', () => import('apriltag/families/circle21h7.json')],
  ['tagCircle49h12', () => import('apriltag/families/circle49h12.json')],
  ['tagCustom48h12', () => import('apriltag/families/custom48h12.json')],
])
export const FAMILIES = [...TABLES.keys()]

/** Rows from the top, true for black. Null where the family has no such tag. */
export async function tagPicture(family: string, id: number): Promise<boolean[][] | null> {
  const table = (await TABLES.get(family)?.())?.default
  if (!table || id >= table.codes.length) return null
  return new AprilTagFamily(table).render(id).map((row) => row.map((pixel) => pixel === 'b'))
}
