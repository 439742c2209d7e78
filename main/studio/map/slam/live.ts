import { messageOf, UserError } from '../../../errors'
import { derivedPose, SLAM_POSE_TOPIC } from '../../../estimation/derived-topics'
import type { SlamGraph } from '../../../estimation/laser/slam'
import type { Sighted } from '../../../estimation/mapping/sighted'
import type { MappingSettings, SlamUpdate } from '../../../estimation/mapping/stage'
import { fromPose2, toPose2 } from '../../../math/se3'
import type { Message, Notice } from '../../../messages'
import type { SlamStatus } from '../types'
import { checkClosure } from './graph'
import { followRecorded, shedOne } from './queue'
import type { SlamAnswer, SlamTurn } from './task'

export interface LiveSlamHost {
  /** Off the main thread, and always in the same one. Null where the job was cancelled. */
  solve(turn: SlamTurn): Promise<SlamAnswer | null>
  /** Hands the pipeline a message that no source sent. */
  feed(message: Message): void
  adopt(update: SlamUpdate): void
  tell(notice: Notice): void
  /** Whether the source waits while `isBehind`, so that no scan need be shed. */
  waits(): boolean
  /** Whether the source holds the poses of an earlier live run. */
  hasPoses(): boolean
}

export interface LiveSlam {
  push(message: Message): void
  add(scan: Sighted): void
  isBehind(): boolean
  /** Resolves once the map shows the change. */
  strike(id: number, struck: boolean): Promise<void>
  /** At the end of the source: works in the slight closures too. */
  finish(): void
  /** Resolves once the scans so far have their poses. */
  solved(): Promise<void>
  /** Resolves once the map shows every correction made so far. */
  drawn(): Promise<void>
  /** Another object whenever it has changed. */
  graph(): SlamGraph | null
  status(): SlamStatus
  stop(): void
}

/** A source that can wait does so beyond this many scans, or seconds of data. */
const BEHIND = { scans: 20, seconds: 1 }
/** For one that cannot, scans are shed beyond this many. */
const MOST_QUEUED = 50
/** The pose says where the robot is on SLAM's own map, however far that has drifted from the first scan. */
const SIGMAS = [0.02, 0.02, 0.02, 0.01, 0.01, 0.01]

const SHED =
  'SLAM cannot keep up with the laser on this computer, so it leaves out scans. A recording has them all: map it afterwards.'

/** Keeps one turn at a time with the worker, and hands its answers to the pipeline. */
export function followSlam({ map: config, frames }: MappingSettings, host: LiveSlamHost): LiveSlam {
  let start: SlamTurn['start'] = { config, baseFrame: frames.base }
  let next: SlamTurn = { scans: [], strikes: [], finish: false }
  let solving: SlamTurn | null = null
  let newest: Sighted | null = null
  let graph: SlamGraph | null = null
  let listeners: { since: SlamTurn; ofMap: boolean; resolve(): void }[] = []
  let [received, stopped, finished] = [0, false, true]
  const status = { scans: 0, shed: 0, unmatched: 0, redrawing: false, failure: null as string | null }
  const said = new Set<string>()
  const recorded = followRecorded(enqueue)

  function warn(message: string): void {
    if (!said.has(message)) host.tell({ type: 'notice', level: 'warning', message })
    said.add(message)
  }

  const hasWork = (): boolean =>
    next.scans.length + next.strikes.length > 0 || next.finish || status.redrawing

  function accept({ scans }: SlamTurn, answer: SlamAnswer): void {
    newest = scans.at(-1) ?? newest
    graph = answer.graph ?? graph
    status.scans += scans.length
    status.unmatched = answer.unmatched
    status.redrawing = answer.stale
    answer.problems.forEach(warn)
    if (newest) host.adopt({ scan: newest, mapFromBase: answer.newest, patch: answer.patch })
    if (host.hasPoses()) return
    scans.forEach(({ stamp }, i) => {
      const pose = fromPose2(answer.poses[i])
      host.feed(derivedPose(SLAM_POSE_TOPIC, SIGMAS, { frame: frames.map, stamp, received, pose }))
    })
  }

  function stop(): void {
    stopped = true
    status.redrawing = false
    next = { scans: [], strikes: [], finish: false }
    for (const { resolve } of listeners.splice(0)) resolve()
  }

  function fail(error: unknown): void {
    // The rest of a job's message is advice that does not hold here.
    const [cause] = messageOf(error).split(/\.( |$)/)
    status.failure = `SLAM has failed. ${cause}. The map so far is kept, and a recording goes on. Save the map, then start it again.`
    stop()
    host.tell({ type: 'notice', level: 'error', message: status.failure })
  }

  async function work(): Promise<void> {
    if (solving) return
    try {
      while (!stopped && hasWork()) {
        solving = Object.assign(next, { start })
        next = { scans: [], strikes: [], finish: false }
        start = undefined
        const answer = await host.solve(solving)
        if (stopped) return
        if (!answer) return stop()
        accept(solving, answer)
        // Some may wait for a next turn that is not needed after all.
        const served = listeners.filter(
          ({ since, ofMap }) => !hasWork() || (since !== next && !(ofMap && answer.stale)),
        )
        listeners = listeners.filter((listener) => !served.includes(listener))
        for (const { resolve } of served) resolve()
      }
    } catch (error) {
      if (!stopped) fail(error)
    } finally {
      solving = null
    }
  }

  function enqueue(scan: Sighted): void {
    if (stopped) return
    finished = false
    if (next.scans.push(scan) > MOST_QUEUED && !host.waits()) {
      shedOne(next.scans)
      status.shed++
      warn(SHED)
    }
    void work()
  }

  function caughtUp(ofMap: boolean): Promise<void> {
    const since = hasWork() ? next : solving
    return new Promise((resolve) =>
      since && !stopped ? listeners.push({ since, ofMap, resolve }) : resolve(),
    )
  }

  return {
    push(message) {
      received = message.received
      if (message.type === 'pose' && message.topic === SLAM_POSE_TOPIC.name)
        recorded.addPose(message.stamp, toPose2(message.pose))
    },
    add: (scan) => (host.hasPoses() ? recorded.addScan(scan) : enqueue(scan)),
    isBehind() {
      const oldest = solving?.scans[0] ?? next.scans[0]
      if (!oldest || stopped) return false
      return next.scans.length > BEHIND.scans || received - oldest.message.received > BEHIND.seconds
    },
    async strike(id, struck) {
      checkClosure(graph, id)
      if (!stopped) next.strikes.push({ id, struck })
      void work()
      await caughtUp(true)
      if (status.failure) throw new UserError(status.failure)
    },
    finish() {
      if (finished || stopped) return
      finished = next.finish = true
      void work()
    },
    solved: () => caughtUp(false),
    drawn: () => caughtUp(true),
    graph: () => graph,
    status: () => ({ ...status, recorded: host.hasPoses() }),
    stop,
  }
}
