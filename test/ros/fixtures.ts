import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, onTestFinished, vi } from 'vitest'
import { stringify } from 'yaml'
import { scratchFolder } from '../support/files'
import { startPeer, startRun } from './graph'
import { isIsolated } from './isolate'

/** Skips the file's tests wherever DDS could reach a network. */
export function needGraph() {
  beforeEach(({ skip }) =>
    skip(!isIsolated(), process.env.WHEELWRIGHT_ROS_SKIP ?? 'runs under npm run test:ros'),
  )
  vi.setConfig({ testTimeout: 120_000 })
}

export const eventually = <T>(check: () => Promise<T> | T) =>
  vi.waitFor(check, { timeout: 40_000, interval: 200 })

export function newPeer(env = {}) {
  const peer = startPeer(env)
  onTestFinished(peer.stop)
  /** The newest message that comes from now on, or has come since the last call. */
  const next = (topic: string, wanted = (message) => Boolean(message)) =>
    eventually(async () => {
      const message = (await peer('take', { topic })).findLast(wanted)
      expect(message, topic).toBeDefined()
      return message
    })
  return Object.assign(peer, { next })
}

export function newRun(profile: object, args: string[] = [], env?: NodeJS.ProcessEnv) {
  const file = join(scratchFolder(), 'robot.yaml')
  writeFileSync(file, stringify({ version: 1, ...profile }))
  const run = startRun(['--profile', file, ...args], env)
  onTestFinished(() => void run.child.kill('SIGKILL'))
  return { ...run, profile: file }
}
