import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { networkInterfaces } from 'node:os'

export const PYTHON = process.env.WHEELWRIGHT_ROS_PYTHON ?? 'python3'
const LOOPBACK_THEN_RUN = ['sh', '-c', 'ip link set lo up && exec "$@"', 'sh']

/** Whether this process was started by `isolate`, and indeed can reach nothing but itself. */
export const isIsolated = () =>
  process.env.WHEELWRIGHT_ROS_ISOLATED === '1' && Object.keys(networkInterfaces()).join() === 'lo'

/** The arguments of `unshare` that give a network of loopback alone, or the reason why ROS cannot be run. */
export function isolation(): string[] | string {
  if (!process.env.AMENT_PREFIX_PATH) return 'needs ROS 2 sourced'
  if (!existsSync(process.env.WHEELWRIGHT_RCLNODEJS ?? 'node_modules/rclnodejs'))
    return 'needs rclnodejs installed, or WHEELWRIGHT_RCLNODEJS'
  if (spawnSync(PYTHON, ['-c', 'import rclpy']).status !== 0)
    return 'needs rclpy in python3, or WHEELWRIGHT_ROS_PYTHON'
  const args = [process.getuid?.() === 0 ? '-n' : '-rn', ...LOOPBACK_THEN_RUN]
  return spawnSync('unshare', [...args, 'true']).status === 0
    ? args
    : 'needs a network namespace (unshare and ip)'
}

export function isolate(args: string[], command: string[]) {
  const env = { ...process.env, WHEELWRIGHT_ROS_ISOLATED: '1' }
  return spawnSync('unshare', [...args, ...command], { stdio: 'inherit', env }).status ?? 1
}

if (process.argv[1].endsWith('isolate.ts')) {
  const [found, command] = [isolation(), process.argv.slice(2)]
  if (typeof found !== 'string') process.exit(isolate(found, command))
  const env = { ...process.env, WHEELWRIGHT_ROS_SKIP: found, WHEELWRIGHT_SKIP_BUILD: '1' }
  process.exit(spawnSync(command[0], command.slice(1), { stdio: 'inherit', env }).status ?? 1)
}
