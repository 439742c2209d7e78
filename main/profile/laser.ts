import { z } from 'zod'
import { UserError } from '../errors'
import type { Profile } from './schema'
import { label } from './values'

const measured = z.number().nullable().default(null)

/** Where the laser sits. `x`, `y` and `yaw` are calibrated; the rest is as the robot's transforms had it. */
export const laserSchema = z.object({
  frame: label.nullable().default(null),
  /** The frame that the pose is given in, where that is not `frames.base`. */
  parent: label.nullable().default(null),
  x: measured,
  y: measured,
  z: measured,
  roll: measured,
  pitch: measured,
  yaw: measured,
  /** Seconds by which scans are stamped later than the wheels. */
  time_offset: measured,
})

export type MountFormat = 'static-transform' | 'urdf'

const HEADING = "The laser's mount, from Wheelwright."
/** Seconds of time offset that are worth a note. */
const NOTABLE_OFFSET = 0.01

/** A command for ROS 2's static_transform_publisher, or a joint for a URDF. */
export function exportLaserMount(
  { laser, frames }: Profile,
  format: MountFormat,
): { text: string; notes: string[] } {
  if (laser.x === null || laser.y === null || laser.yaw === null) {
    throw new UserError(
      'The profile has no mount for the laser. Calibrate from the laser first, with both driving and turning.',
    )
  }
  const [parent, child] = [laser.parent ?? frames.base, laser.frame || 'laser']
  if (parent === child) {
    throw new UserError(
      `The scans are stamped with the robot's own frame, ${parent}. Give the laser a frame of its own as laser.frame in the profile.`,
    )
  }
  const unknown = (['z', 'roll', 'pitch'] as const).filter((key) => laser[key] === null)
  const notes = [
    `x and y count from the middle of the axle, so ${parent} must lie directly above or below that.`,
  ]
  if (!laser.frame) notes.push(`The laser's frame is not known, so it is called ${child}.`)
  if (unknown.length > 0)
    notes.push(`Driving cannot show these, which are written as 0: ${unknown.join(', ')}. Fill them in.`)
  if (laser.time_offset !== null && Math.abs(laser.time_offset) > NOTABLE_OFFSET) {
    notes.push(
      `Scans are stamped ${Math.abs(laser.time_offset).toFixed(3)} s ${laser.time_offset > 0 ? 'later' : 'earlier'} than the wheels. A transform cannot correct that: set it in the laser's driver.`,
    )
  }
  const [x, y, height, roll, pitch, yaw] = [
    laser.x,
    laser.y,
    laser.z,
    laser.roll,
    laser.pitch,
    laser.yaw,
  ].map((value) => String(Number((value ?? 0).toFixed(6))))
  const lines =
    format === 'urdf'
      ? [
          `<!-- ${HEADING} -->`,
          `<joint name="${xmlText(child)}_joint" type="fixed">`,
          `  <parent link="${xmlText(parent)}"/>`,
          `  <child link="${xmlText(child)}"/>`,
          `  <origin xyz="${x} ${y} ${height}" rpy="${roll} ${pitch} ${yaw}"/>`,
          '</joint>',
        ]
      : [
          `# ${HEADING}`,
          `ros2 run tf2_ros static_transform_publisher --x ${x} --y ${y} --z ${height} --roll ${roll} --pitch ${pitch} --yaw ${yaw} --frame-id ${shellWord(parent)} --child-frame-id ${shellWord(child)}`,
        ]
  return { text: `${lines.join('\n')}\n`, notes }
}

/** Whether a file holds an earlier export and nothing else, so that nothing is lost by replacing it. */
export function isPlainMountExport(text: string): boolean {
  const [first, ...rest] = text.trim().split(/\r?\n/)
  return first === `# ${HEADING}` ? rest.length === 1 : first === `<!-- ${HEADING} -->` && rest.length === 5
}

/** `$` too, which xacro would evaluate; doubled, it stands for itself there. */
function xmlText(text: string): string {
  return text.replace(/\$(?=[{(])/g, '$$$$').replace(/[&<>"\n\r\t]/g, (mark) => `&#${mark.charCodeAt(0)};`)
}

function shellWord(text: string): string {
  return /^[\w/.-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`
}
