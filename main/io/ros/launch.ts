import { type ChildProcess, spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import { homedir } from 'node:os'
import { join, resolve } from 'node:path'
import { UserError } from '../../errors'
import type { FromChild, RosOptions, ToChild } from './protocol'

export interface RosProcess {
  /** `done` is called once the message has left, or cannot. */
  send(message: ToChild, done?: () => void): void
  stop(): Promise<void>
  /** Resolves once ROS is up; rejects with a UserError if the process ends first. */
  ready: Promise<void>
  /** Resolves with how it ended. */
  ended: Promise<string>
}

/** The first start generates the message types. */
const START_SECONDS = 180
const STOP_SECONDS = 2
/** The paths are arguments, never part of the script. A setup file would read arguments, so it gets none. */
const SOURCE_THEN_RUN = 'ww_run=("$2" "$3"); ww_setup=$1; set --; source "$ww_setup"; exec "${ww_run[@]}"'

/** Its message stops short of how to choose the bridge, which differs between window and command line. */
export class RosUnavailable extends UserError {
  advising(how: string): UserError {
    return new UserError(
      `${this.message} Without ROS 2 on this computer, connect through the robot's foxglove_bridge: ${how}.`,
    )
  }
}

const unavailable = (reason: string): UserError => new RosUnavailable(`ROS 2 is not available: ${reason}.`)

const atHome = (path: string): string => path.replace(/^~(?=\/)/, homedir)

function spawnChild({ setupFile, node }: RosOptions): ChildProcess {
  const command = [atHome(node ?? 'node'), join(__dirname, 'ros-child.js')]
  if (setupFile) {
    const file = resolve(atHome(setupFile))
    if (!existsSync(file))
      throw unavailable(`the setup file ${file} does not exist. Check ros.setup_file in the profile`)
    command.unshift('bash', '-c', SOURCE_THEN_RUN, 'bash', file)
  } else if (!process.env.AMENT_PREFIX_PATH) {
    throw unavailable(
      'no installation is sourced. Source its setup.bash, or name that file as ros.setup_file in the profile',
    )
  }
  // In a group of its own, so that Ctrl+C reaches the studio alone, which then stops it.
  return spawn(command[0], command.slice(1), {
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    detached: true,
    windowsHide: true,
  })
}

export function launchRos(
  start: Extract<ToChild, { type: 'start' }>,
  hear: (message: FromChild) => void,
): RosProcess {
  const child = spawnChild(start.options)
  const send: RosProcess['send'] = (message, done = () => {}) => void child.send(message, done)
  let reason: string | null = null
  let output = ''
  child.stderr?.on('data', (chunk) => {
    output = (output + chunk).slice(-2000)
    if (process.env.WHEELWRIGHT_DEBUG) process.stderr.write(chunk)
  })

  const ended = new Promise<string>((done) => {
    child.on('error', ({ message }) =>
      done(
        `its process could not be started (${message}). Install Node 20.20 or later, or name it as ros.node in the profile`,
      ),
    )
    child.on('exit', (code, signal) => {
      const lines = output.trim().split('\n')
      const said = lines.find((line) => /error/i.test(line)) ?? lines.at(-1)
      // Its last message may still be in the channel.
      setImmediate(() =>
        done(
          reason ??
            (signal
              ? `its process got ${signal}`
              : `its process ended with code ${code}${said ? ` (${said.trim()})` : ''}`),
        ),
      )
    })
  })
  const timer = setTimeout(() => {
    reason = `it did not start within ${START_SECONDS} s`
    child.kill('SIGKILL')
  }, START_SECONDS * 1000)
  const ready = new Promise<void>((done, fail) => {
    child.on('message', (message: FromChild) => {
      if (message.type === 'failed') reason = message.reason
      if (message.type === 'ready') done()
      hear(message)
    })
    void ended.then((how) => fail(unavailable(how)))
  }).finally(() => clearTimeout(timer))

  const rclnodejs = start.options.rclnodejs ?? process.env.WHEELWRIGHT_RCLNODEJS
  if (child.pid)
    send({ ...start, options: { ...start.options, rclnodejs: rclnodejs ? atHome(rclnodejs) : null } })

  async function stop(): Promise<void> {
    if (child.connected) child.disconnect()
    const kill = setTimeout(() => child.kill('SIGKILL'), STOP_SECONDS * 1000)
    await ended
    clearTimeout(kill)
  }
  return { send, stop, ready, ended }
}
