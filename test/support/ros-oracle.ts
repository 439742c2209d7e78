/* eslint-disable @typescript-eslint/no-explicit-any -- the outside readers return untyped objects */
import type { parse } from '@foxglove/rosmsg'
import { ros2humble } from '@foxglove/rosmsg-msgs-common'

type Definition = ReturnType<typeof parse>[number]

/** A ROS 2 type's definition, followed by all that it may refer to. */
export function ros2Definitions(type: string): Definition[] {
  const all = ros2humble as Record<string, Definition>
  return [all[type.replace('/msg/', '/')], ...Object.values(all)]
}

const vector = (v: any) => [v.x, v.y, v.z]
const quaternion = (q: any) => [q.x, q.y, q.z, q.w]
const pose = (p: any) => ({
  position: vector(p.position ?? p.translation),
  orientation: quaternion(p.orientation ?? p.rotation),
})
const frame = (name: string) => name.replace(/^\//, '')
const stamp = ({ header: { stamp } }: any) => stamp.sec + (stamp.nsec ?? stamp.nanosec) / 1e9

/** The fields that our message must have, given what Foxglove's definition-driven readers made of the same bytes. */
export function expectedFields(kind: string, m: any): object {
  if (kind === 'transforms')
    return {
      transforms: (m.transforms ?? [m]).map((t: any) => ({
        stamp: stamp(t),
        parent: frame(t.header.frame_id),
        child: frame(t.child_frame_id),
        parentFromChild: pose(t.transform),
      })),
      single: !m.transforms,
    }
  const bodies: Record<string, () => object> = {
    odometry: () => ({
      childFrame: frame(m.child_frame_id),
      pose: pose(m.pose.pose),
      poseCovariance: [...m.pose.covariance],
      linear: vector(m.twist.twist.linear),
      angular: vector(m.twist.twist.angular),
      twistCovariance: [...m.twist.covariance],
    }),
    imu: () => ({
      orientation: quaternion(m.orientation),
      orientationCovariance: [...m.orientation_covariance],
      angular: vector(m.angular_velocity),
      angularCovariance: [...m.angular_velocity_covariance],
      acceleration: vector(m.linear_acceleration),
      accelerationCovariance: [...m.linear_acceleration_covariance],
    }),
    joints: () => ({ names: m.name, positions: [...m.position], velocities: [...m.velocity] }),
    scan: () => ({
      angleMin: m.angle_min,
      angleIncrement: m.angle_increment,
      timeIncrement: m.time_increment,
      scanTime: m.scan_time,
      rangeMin: m.range_min,
      rangeMax: m.range_max,
      ranges: Float32Array.from(m.ranges),
    }),
    grid: () => ({
      resolution: m.info.resolution,
      width: m.info.width,
      height: m.info.height,
      origin: pose(m.info.origin),
      cells: Int8Array.from(m.data),
    }),
    pose: () => ({
      pose: pose(m.pose.pose ?? m.pose),
      covariance: m.pose.covariance ? [...m.pose.covariance] : null,
    }),
  }
  return { stamp: stamp(m), frame: frame(m.header.frame_id), ...bodies[kind]() }
}
