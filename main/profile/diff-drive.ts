// diff_drive_controller drives and dead-reckons with
//   wheel_separation × wheel_separation_multiplier, and
//   wheel_radius × left_wheel_radius_multiplier or right_wheel_radius_multiplier.
import { z } from 'zod'
import { UserError } from '../errors'
import { type RosNode, rosNodes } from '../io/formats/ros-parameters'
import { parseYaml, validateYaml, type YamlFile } from '../io/formats/yaml'
import { editYaml, float, type YamlEdit } from '../io/formats/yaml-edit'
import { WHEEL_DIAGONALS, wheelDiagonals } from './filter/driver-noise'
import type { Profile } from './schema'
import { significant } from './wheels'

export interface DiffDriveExport {
  text: string
  changes: { key: string; before: number | null; after: number }[]
  notes: string[]
}

const CONTROLLER_TYPE = 'diff_drive_controller/DiffDriveController'
const DIGITS = 10
const KEYS = [
  'wheel_separation',
  'wheel_radius',
  'wheel_separation_multiplier',
  'left_wheel_radius_multiplier',
  'right_wheel_radius_multiplier',
] as const
type Key = (typeof KEYS)[number]

const NEW_FILE = `# Wheel geometry for ros2_control's diff_drive_controller, from Wheelwright. Lengths are in metres.
# Load it after the file that names the wheel joints, and use your controller's name below.
/**/diff_drive_controller:
  ros__parameters:
`

/** Whether a text holds nothing but an earlier new-file export, and so can be replaced without loss. */
export function isPlainExport(text: string): boolean {
  const keys = [...KEYS, ...Object.keys(WHEEL_DIAGONALS)].join('|')
  return text.replace(new RegExp(`^ +(${keys}): (\\S+|\\[.*\\])\n`, 'gm'), '') === NEW_FILE
}

/** `controller` chooses one where the file sets up several. */
export function exportDiffDrive(
  profile: Profile,
  existing?: { text: string; fileName: string; controller?: string },
): DiffDriveExport {
  const file = parseYaml(existing?.text ?? NEW_FILE, existing?.fileName ?? 'The export')
  const nodes = rosNodes(file)
  const sections = existing ? controllerSections(file, nodes, existing.controller) : nodes
  const own = sections.filter(isDrive).at(-1) ?? sections[sections.length - 1]
  const setters = (key: string): RosNode[] => sections.filter((node) => node.parameters.has(key))
  const current = (key: Key): number | null => {
    const path = setters(key).at(-1)?.parameters.get(key)?.path
    return path ? validateYaml(file, z.number().nonnegative(), path) : null
  }

  const { left_radius, right_radius, baseline } = profile.wheels
  // The file's own dimensions stay, as they usually mirror the robot's description; the multipliers correct them.
  const separation = current('wheel_separation') || baseline
  const radius = current('wheel_radius') || significant((left_radius + right_radius) / 2, DIGITS)
  const wanted: Record<Key, number> = {
    wheel_separation: separation,
    wheel_radius: radius,
    wheel_separation_multiplier: significant(baseline / separation, DIGITS),
    left_wheel_radius_multiplier: significant(left_radius / radius, DIGITS),
    right_wheel_radius_multiplier: significant(right_radius / radius, DIGITS),
  }

  const edits: YamlEdit[] = []
  const changes: DiffDriveExport['changes'] = []
  for (const key of KEYS) {
    const [before, after] = [current(key), wanted[key]]
    // Where several sections set a value, all get the new one, so that it holds whichever is loaded last.
    const paths = setters(key).map((node) => node.parameters.get(key)!.path)
    for (const path of paths.length ? paths : [[...own.path, key]]) {
      if (before !== after || paths.length > 1 || Number.isInteger(after))
        edits.push({ path, value: float(after) })
    }
    if (before !== after) changes.push({ key, before, after })
  }

  const diagonal = (key: string): number[] | undefined => {
    const path = setters(key).at(-1)?.parameters.get(key)?.path
    return path && validateYaml(file, z.array(z.number()).length(6), path)
  }
  const noise = wheelDiagonals(profile, diagonal)
  for (const [key, axes] of Object.entries(WHEEL_DIAGONALS)) {
    const [before, after] = [diagonal(key), noise.diagonals[key]]
    if (!after) continue
    if (!before) edits.push({ path: [...own.path, key], value: after.map(float) })
    after.forEach((value, index) => {
      for (const node of setters(key)) {
        // ROS 2 refuses a list that mixes integers with floats.
        if (before?.[index] !== value || Number.isInteger(value))
          edits.push({ path: [...node.parameters.get(key)!.path, index], value: float(value) })
      }
      if (before?.[index] !== value)
        changes.push({ key: `${key}[${axes[index]}]`, before: before?.[index] ?? null, after: value })
    })
  }

  const notes = existing ? notesOn(profile, wanted, current('wheel_separation_multiplier') ?? 1) : []
  notes.push(...noise.notes)
  if (!profile.calibrations.some(({ kind }) => kind === 'wheels'))
    notes.push('This profile has no calibration yet, so these are its nominal values.')
  return { text: editYaml(file.text, file.fileName, edits), changes, notes }
}

function notesOn(profile: Profile, wanted: Record<Key, number>, oldMultiplier: number): string[] {
  const notes: string[] = []
  const oldBaseline = significant(wanted.wheel_separation * oldMultiplier, 6)
  if (oldMultiplier !== 1 && oldMultiplier !== wanted.wheel_separation_multiplier) {
    notes.push(
      `The file's wheel_separation_multiplier of ${oldMultiplier} gave an effective separation of ${oldBaseline} m. It is replaced, so that the effective separation is the profile's ${profile.wheels.baseline} m.`,
    )
  }
  const ratios = [wanted.left_wheel_radius_multiplier, wanted.right_wheel_radius_multiplier]
  if ([...ratios, profile.wheels.baseline / oldBaseline].some((ratio) => Math.abs(ratio - 1) > 0.2)) {
    notes.push(
      'The profile differs from this file by more than 20%. Check that both describe the same robot.',
    )
  }
  return notes
}

function isDrive(node: RosNode): boolean {
  return ['wheel_separation', 'left_wheel_names'].some((key) => node.parameters.has(key))
}

/** The sections of the file that apply to the one controller, in their order. */
function controllerSections(file: YamlFile, nodes: RosNode[], chosen?: string): RosNode[] {
  const types = new Map<string, unknown>()
  for (const [name, { value }] of nodes.flatMap((node) => [...node.parameters])) {
    if (name.endsWith('.type')) types.set(name.slice(0, -'.type'.length), value)
  }
  const drives = nodes.filter((node) => {
    const type = types.get(node.name.slice(node.name.lastIndexOf('/') + 1))
    return type === undefined ? isDrive(node) : type === CONTROLLER_TYPE
  })
  // A wildcard section that covers a named one belongs to the same controller.
  const distinct = drives.filter(
    (node) => !drives.some((other) => other.name !== node.name && node.covers(other.name)),
  )
  const names = [...new Set((distinct.length ? distinct : drives).map((node) => node.name))]
  const matching = names.filter(
    (name) => chosen === undefined || name === chosen || name.endsWith(`/${chosen}`),
  )
  if (matching.length === 1) return nodes.filter((node) => node.covers(matching[0]))
  if (!names.length) {
    throw new UserError(
      `${file.fileName} has no ros__parameters section for a diff_drive_controller. Choose the file that sets wheel_separation, or export a new file.`,
    )
  }
  const problem = matching.length
    ? 'sets up several drive controllers'
    : `has no drive controller named ${chosen}`
  throw new UserError(`${file.fileName} ${problem}. Choose with --controller among: ${names.join(', ')}.`)
}
