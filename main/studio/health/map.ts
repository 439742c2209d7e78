import type { Finding } from '../../calibration/health/types'
import { readMap, UNKNOWN_GREY } from '../../io/formats/map/read'
import { parseYaml, readYamlText } from '../../io/formats/yaml'
import { wrapAngle } from '../../math/se2'
import { placed } from '../../profile/health/place'

/** Fewer grey pixels than this share of a map are the soft edges of a drawing, not a region. */
const LEAST_SHARE = 0.001

export async function mapFindings(path: string): Promise<Finding[]> {
  const { map, settings, unknownReadAsFree } = await readMap(path)
  const file = parseYaml(await readYamlText(path), path)
  const findings: Finding[] = []
  if (unknownReadAsFree > 0) {
    const area = Number((unknownReadAsFree * map.resolution ** 2).toPrecision(3))
    findings.push({
      code: 'map-unknown-as-free',
      severity: unknownReadAsFree < LEAST_SHARE * map.cells.length ? 'info' : 'warning',
      subject: 'free_thresh',
      ...placed(
        file,
        ['free_thresh'],
        `free_thresh ${settings.freeThreshold} reads the grey of unknown space (${UNKNOWN_GREY}) as free. A planner may route through these ${unknownReadAsFree.toLocaleString('en')} cells (${area} m²), which were never seen.`,
      ),
      fix: 'Set free_thresh to 0.196.',
      concerns: ['map'],
    })
  }
  // The origin stays put, so the opposite corner moves most.
  const { yaw } = map.origin
  const shift = 2 * Math.abs(Math.sin(yaw / 2)) * Math.hypot(map.width, map.height) * map.resolution
  if (shift > map.resolution / 2) {
    const degrees = Number(((wrapAngle(yaw) * 180) / Math.PI).toPrecision(4))
    findings.push({
      code: 'map-origin-yaw',
      severity: 'warning',
      subject: 'origin',
      ...placed(
        file,
        ['origin'],
        `The origin has a yaw of ${yaw} rad (${degrees}°). Many tools ignore it, and then place the map’s far corner ${Number(shift.toPrecision(3))} m from where others draw it.`,
      ),
      fix: 'Turn the image itself by this angle and set the yaw to 0. Setting the yaw to 0 alone moves every saved pose and goal.',
      concerns: ['map'],
    })
  }
  return findings
}
