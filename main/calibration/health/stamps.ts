import { inWords } from '../../estimation/tags/findings'
import { groupBy } from '../../estimation/tags/poses'
import type { Message } from '../../messages'
import { OTHER_EPOCH } from './clocks'
import { type Context, severityFor } from './context'
import { emptyTally, entryOf, figure, note, READERS, spanOf, type Tally, times } from './family'
import type { Stream, StreamWatcher } from './streams'
import { Trail } from './trail'
import type { Concern, Finding } from './types'

/** Seconds. A smaller step back is rounding, or two threads of one driver; a larger one spoils what follows. */
const BACK = { least: 0.001, notable: 0.02, grave: 1 }
/** A simulator's clock starts from zero, and its nodes stamp zero until they first hear it. */
const STARTING_SECONDS = 2
const FEWEST_MISSING = 3

interface Stamps {
  stream: Stream
  all: Tally
  unstamped: Tally
  unframed: Tally
  advances: boolean
  back: Tally
  furthest: number
  steps: Trail
}

/** Wheels need no frame. Nor does the twist of odometry that gives none, such as a satellite receiver's. */
function lacksFrame(message: Message): boolean {
  if (message.type === 'odometry' && !message.childFrame && (message.linear[0] || message.angular[2]))
    return true
  return !message.frame && message.type !== 'joints' && message.type !== 'counts'
}

const concernsOf = ({ kind, sighting }: Stream): Concern[] => (sighting ? ['tags'] : READERS[kind])

/** `hasTwoPublishers` tells the transforms whose stamps are out of order for a reason that has its own finding. */
export function watchStamps(context: Context, hasTwoPublishers: (name: string) => boolean): StreamWatcher {
  const streams = new Map<Stream, Stamps>()

  function missing(topic: string, own: Stamps[]): Finding[] {
    const often = ({ count }: Tally): boolean => count >= FEWEST_MISSING
    const isFrozen = ({ all, advances, unstamped }: Stamps): boolean =>
      !advances && all.count - unstamped.count >= 10 && all.end - all.start > STARTING_SECONDS
    const faulty = own.filter((each) => often(each.unstamped) || often(each.unframed) || isFrozen(each))
    if (faulty.length === 0) return []
    const [{ all, unstamped, unframed, stream }] = faulty
    const frozen = isFrozen(faulty[0])
    const lacks = [
      often(unstamped) && `no stamp in ${unstamped.count} of ${all.count} messages`,
      frozen && `one and the same stamp in ${all.count - unstamped.count} messages`,
      often(unframed) && `an empty frame in ${unframed.count} of ${all.count} messages`,
    ].filter((part) => part !== false)
    const untimed = frozen || often(unstamped)
    const fixes = [
      untimed && 'header.stamp to the time of each measurement',
      often(unframed) &&
        (stream.kind === 'odometry' ? 'header.frame_id and child_frame_id' : 'header.frame_id'),
    ].filter((part) => part !== false)
    return [
      {
        code: 'stamp-missing',
        severity: unstamped.count > all.count / 2 || frozen ? severityFor(context, topic) : 'warning',
        subject: topic,
        message: `${stream.name} has ${lacks.join(', and ')}, so nothing can tell ${untimed ? 'when' : 'where'} they were measured.`,
        fix: `In the node that publishes it, set ${fixes.join(', and ')}.`,
        ...(frozen ? spanOf(all) : spanOf(...[unstamped, unframed].filter(often))),
        concerns: concernsOf(stream),
      },
    ]
  }

  function backwards(group: Stamps[]): Finding {
    const worst = group.reduce((a, b) => (b.furthest > a.furthest ? b : a))
    const { furthest, back, steps, stream } = worst
    const others = group.filter((each) => each.stream.name !== stream.name).map((each) => each.stream.name)
    return {
      code: 'stamp-backwards',
      severity:
        furthest >= BACK.grave
          ? severityFor(context, stream.topic)
          : furthest >= BACK.notable
            ? 'warning'
            : 'info',
      subject: stream.topic,
      message: `The stamps of ${stream.name} go back ${times(back.count)}, by up to ${figure(furthest)} s${others.length ? `, as do those of ${inWords(others)}` : ''}. Filters and TF drop data that is older than what they have.`,
      fix: 'Look for a second publisher on the topic, a bag or simulator that restarts, or a clock that is set while running (let chrony slew it).',
      ...spanOf(...group.map((each) => each.back)),
      plot: steps.plot('Step back', 's'),
      concerns: [...new Set(group.flatMap((each) => concernsOf(each.stream)))],
    }
  }

  return {
    follow(stream) {
      const own = entryOf(streams, stream, () => ({
        stream,
        all: emptyTally(),
        unstamped: emptyTally(),
        unframed: emptyTally(),
        advances: false,
        back: emptyTally(),
        furthest: 0,
        steps: new Trail(),
      }))
      let last = 0
      return (stamp, time, message) => {
        note(own.all, time)
        if (lacksFrame(message)) note(own.unframed, time)
        if (!stamp) return note(own.unstamped, time)
        if (!last && (stamp < STARTING_SECONDS || time - own.all.start < 0.5)) own.unstamped = emptyTally()
        const back = last && last - stamp
        last = stamp
        own.advances ||= back !== 0
        if (back >= OTHER_EPOCH) return
        own.steps.add(time, Math.max(0, back))
        if (back < BACK.least) return
        note(own.back, time)
        own.furthest = Math.max(own.furthest, back)
      }
    },
    report({ findings }) {
      const all = [...streams.values()]
      for (const [topic, own] of groupBy(all, ({ stream }) => stream.topic))
        findings.push(...missing(topic, own))
      const going = all.filter(({ back, stream }) => back.count > 0 && !hasTwoPublishers(stream.name))
      // A clock that is set back shows in every topic at once.
      const causes: Stamps[][] = []
      for (const each of going) {
        const shared = causes.find(
          ([{ stream, back }]) =>
            stream.topic === each.stream.topic || Math.abs(back.start - each.back.start) < 1,
        )
        if (!shared?.push(each)) causes.push([each])
      }
      findings.push(...causes.map(backwards))
    },
  }
}
