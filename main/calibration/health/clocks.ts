// Streams are compared with each other, not with the recorder: a simulation recorded by the wall clock is sound.
import { inWords } from '../../estimation/tags/findings'
import { groupBy } from '../../estimation/tags/poses'
import { emptyTally, entryOf, figure, note, READERS, spanOf, type Tally } from './family'
import type { Stream, StreamWatcher } from './streams'
import { Trail } from './trail'
import type { Finding } from './types'

/** Seconds between two clocks that count from different beginnings, as simulated and wall time do. */
export const OTHER_EPOCH = 1e7
/** Seconds of offset that are allowed. Localisers answer late, and date their transforms ahead. */
const ALLOWED = { sensor: 1, derived: 10 }
/** No queue holds a message for this many seconds. */
const BEYOND_DELAY = 60
const ROUND_SECONDS = 0.5
const FEWEST_ROUNDS = 3
/** A smaller offset must last for half of the stream, or for this many rounds on end: a network stalls too. */
const LASTING_ROUNDS = 60

interface Clock {
  stream: Stream
  /** The least by which a message of this round was received after its stamp, and the most. */
  lag: number
  longestLag: number
  rounds: number
  off: Tally
  run: number
  certain: number
  offset: number
  offsets: Trail
}

/** The lag that most topics share; among equals, the one nearest the recorder's clock. */
function commonLag(clocks: Clock[]): number {
  const votes = [...groupBy(clocks, ({ stream }) => stream.topic).values()].map((own) => own[0].lag)
  const support = (lag: number): number =>
    votes.filter((vote) => Math.abs(vote - lag) <= ALLOWED.sensor).length
  return votes
    .map((lag) => ({ lag, support: support(lag) }))
    .sort((a, b) => b.support - a.support || Math.abs(a.lag) - Math.abs(b.lag))[0].lag
}

function mismatch(group: Clock[]): Finding {
  const [{ offset, offsets, stream }] = group
  const names = inWords(group.map((each) => each.stream.name))
  const mixed = Math.abs(offset) >= OTHER_EPOCH
  return {
    code: 'clock-mismatch',
    severity: Math.abs(offset) >= BEYOND_DELAY ? 'error' : 'warning',
    subject: stream.topic,
    message: `The stamps of ${names} are ${figure(Math.abs(offset))} s ${offset > 0 ? 'ahead of' : 'behind'} those of other messages that arrive at the same time.${mixed ? ' Simulated time, or time since boot, is mixed with wall time.' : ''}`,
    fix: mixed
      ? 'Give every node the same use_sim_time, and have drivers stamp with the ROS clock.'
      : "Synchronise the computers' clocks, with chrony for example, and look for a queue that holds messages back.",
    ...spanOf(...group.map(({ off }) => off)),
    plot: offsets.plot('Distance from the common clock', 's'),
    concerns: [...new Set(group.flatMap((each) => READERS[each.stream.kind]))],
  }
}

export interface Clocks extends StreamWatcher {
  /** Whether a topic is stamped by another clock than most are. */
  isOff(topic: string): boolean
}

const isWrong = ({ off, rounds, certain }: Clock): boolean =>
  certain >= FEWEST_ROUNDS || off.count >= Math.max(2 * FEWEST_ROUNDS, rounds / 2)

export function watchClocks(): Clocks {
  const clocks = new Map<Stream, Clock>()
  let roundStart = 0

  function closeRound(): void {
    const heard = [...clocks.values()].filter(({ lag }) => lag < Infinity)
    if (heard.length === 0) return
    const common = commonLag(heard)
    for (const clock of heard) {
      const { kind } = clock.stream
      // One topic may hold both clocks.
      const both = clock.longestLag - clock.lag >= OTHER_EPOCH && Math.abs(common - clock.lag) < OTHER_EPOCH
      const offset = common - (both ? clock.longestLag : clock.lag)
      clock.rounds++
      clock.offsets.add(roundStart, Math.abs(offset))
      if (Math.abs(offset) > (kind === 'pose' || kind === 'transforms' ? ALLOWED.derived : ALLOWED.sensor)) {
        note(clock.off, roundStart)
        clock.offset = offset
        if (++clock.run >= LASTING_ROUNDS || Math.abs(offset) >= BEYOND_DELAY) clock.certain++
      } else clock.run = 0
      clock.lag = Infinity
      clock.longestLag = -Infinity
    }
  }

  return {
    follow(stream) {
      const clock = entryOf(clocks, stream, () => ({
        stream,
        lag: Infinity,
        longestLag: -Infinity,
        rounds: 0,
        off: emptyTally(),
        run: 0,
        certain: 0,
        offset: 0,
        offsets: new Trail(),
      }))
      let last = 0
      return (stamp, time, { received }) => {
        if (time - roundStart >= ROUND_SECONDS) {
          closeRound()
          roundStart = time
        }
        // A stamp that is repeated says nothing about a clock.
        if (!stamp || stamp === last) return
        last = stamp
        clock.lag = Math.min(clock.lag, received - stamp)
        clock.longestLag = Math.max(clock.longestLag, received - stamp)
      }
    },
    isOff: (topic) => [...clocks.values()].some((clock) => clock.stream.topic === topic && isWrong(clock)),
    report({ findings }) {
      const wrong = [...clocks.values()].filter(isWrong)
      const byClock = groupBy(wrong, ({ offset }) =>
        wrong.find((other) => Math.abs(other.offset - offset) <= ALLOWED.sensor + 0.01 * Math.abs(offset)),
      )
      findings.push(...[...byClock.values()].map(mismatch))
    },
  }
}
