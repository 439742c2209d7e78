// Gaps are measured between stamps, so a recorder that writes in bursts, or a paused simulator, makes none.
import { inWords } from '../../estimation/tags/findings'
import { sum } from '../../math/statistics'
import { OTHER_EPOCH } from './clocks'
import { entryOf, figure, READERS, spanOf } from './family'
import type { Stream, StreamWatcher } from './streams'
import { Trail } from './trail'
import type { Finding } from './types'

/** A gap is longer than this many seconds and this many usual intervals. */
const GAP = { seconds: 0.3, intervals: 5 }
/** A topic has stopped after this many seconds of silence more than a gap, while others go on. */
const SILENCE = 3
/** Seconds. What comes more rarely is sent on events, or was thinned out. */
const LONGEST_INTERVAL = { sensor: 1.1, pose: 0.25 }
/** Gaps matter once one is this many seconds long, or they add up to this share of the time. */
const NOTABLE = { seconds: 0.5, share: 0.02 }
const FEWEST_INTERVALS = 10
const MOST_GAPS = 100
/** Intervals are counted in classes that are this factor apart, from the shortest up. */
const CLASSES = { shortest: 1e-4, factor: 1.1, count: 128 }

interface Gap {
  start: number
  end: number
  seconds: number
}

interface Rhythm {
  stream: Stream
  classes: Uint32Array
  longest: Gap[]
  intervals: Trail
  first: number
  last: number
}

interface Dropouts {
  rhythm: Rhythm
  usual: number
  /** The longest first. */
  gaps: Gap[]
  stopped: boolean
}

/** AMCL speaks only when the robot has moved, and most transforms only when their subject is in view. */
function isPeriodic({ kind, topic, odometric = false }: Stream): boolean {
  return kind === 'transforms' ? odometric : !/amcl/.test(topic)
}

/** The interval that nine in ten do not exceed. */
function usualInterval(classes: Uint32Array): number {
  let remaining = 0.9 * sum(classes)
  return CLASSES.shortest * CLASSES.factor ** classes.findIndex((count) => (remaining -= count) <= 0)
}

function dropoutsOf(rhythm: Rhythm, now: number): Dropouts[] {
  const { stream, classes, longest, last } = rhythm
  const usual = usualInterval(classes)
  if (sum(classes) < FEWEST_INTERVALS || usual > LONGEST_INTERVAL[stream.kind === 'pose' ? 'pose' : 'sensor'])
    return []
  const least = Math.max(GAP.seconds, GAP.intervals * usual)
  const gaps = longest.filter(({ seconds }) => seconds > least)
  const stopped = now - last > least + SILENCE
  if (stopped) gaps.unshift({ start: last, end: now, seconds: now - last })
  return gaps.length > 0 ? [{ rhythm, usual, gaps, stopped }] : []
}

function describe(group: Dropouts[]): Finding {
  const [{ rhythm, usual, gaps, stopped }, ...others] = group
  const { stream } = rhythm
  const [worst, lost] = [gaps[0], sum(gaps.map(({ seconds }) => seconds))]
  const length = `${figure(worst.seconds)} s from ${worst.start.toFixed(1)} s on`
  const what = stopped
    ? `stops: nothing came for ${length}`
    : gaps.length === 1
      ? `has a gap of ${length}`
      : `has ${gaps.length >= MOST_GAPS ? 'at least ' : ''}${gaps.length} gaps, ${figure(lost)} s in all; the longest lasts ${length}`
  const notable = worst.seconds >= NOTABLE.seconds || lost >= NOTABLE.share * (rhythm.last - rhythm.first)
  const also = others.map((each) => each.rhythm.stream.name).filter((name) => name !== stream.name)
  return {
    code: 'message-gap',
    // A pose may come from a camera that only sometimes sees the robot.
    severity: notable && stream.kind !== 'pose' ? 'warning' : 'info',
    subject: stream.topic,
    message: `${stream.name} ${what}. It usually comes within ${Number(usual.toPrecision(2))} s.${also.length ? ` The same dropout shows in ${inWords(also)}.` : ''}`,
    fix: also.length
      ? 'Record on the robot itself and not over Wi-Fi, and check the load on its processor and disk.'
      : "Check the sensor's cable, power and driver, and the depth and reliability of the topic's queue.",
    ...spanOf(...gaps),
    plot: rhythm.intervals.plot('Time between messages', 's'),
    concerns: [...new Set(group.flatMap((each) => READERS[each.rhythm.stream.kind]))],
  }
}

export function watchGaps(): StreamWatcher {
  const rhythms = new Map<Stream, Rhythm>()
  return {
    follow(stream) {
      if (!isPeriodic(stream)) return () => {}
      const classes = new Uint32Array(CLASSES.count)
      const rhythm = entryOf(rhythms, stream, () => ({
        stream,
        classes,
        longest: [],
        intervals: new Trail(),
        first: NaN,
        last: NaN,
      }))
      let [previous, beforeThat, count] = [0, 0, 0]
      return (stamp, time) => {
        // When messages arrive says little about when they were sent.
        if (!stamp) return void (rhythm.last = time)
        // One message that comes out of order leaves no gap behind it.
        const seconds = stamp - Math.max(previous, beforeThat)
        const waited = time - rhythm.last
        beforeThat = previous
        previous = stamp
        rhythm.last = time
        if (count++ === 0) rhythm.first = time
        // The first message may be a latched one from long ago.
        if (count <= 2 || !(seconds > 0 && seconds < OTHER_EPOCH)) return
        const place = Math.round(Math.log(seconds / CLASSES.shortest) / Math.log(CLASSES.factor))
        classes[Math.max(0, Math.min(CLASSES.count - 1, place))]++
        rhythm.intervals.add(time, seconds)
        if (seconds <= GAP.seconds) return
        const { longest } = rhythm
        if (longest.length === MOST_GAPS && seconds <= longest[MOST_GAPS - 1].seconds) return
        longest.push({
          start: Math.max(0, time - Math.min(seconds, Math.max(waited, 1))),
          end: time,
          seconds,
        })
        longest.sort((a, b) => b.seconds - a.seconds).splice(MOST_GAPS)
      }
    },
    report({ findings }, now) {
      const rank = ({ rhythm }: Dropouts): number => ['transforms', 'pose'].indexOf(rhythm.stream.kind)
      const all = [...rhythms.values()].flatMap((rhythm) => dropoutsOf(rhythm, now))
      const causes: Dropouts[][] = []
      for (const each of all.sort((a, b) => rank(a) - rank(b))) {
        const [own] = each.gaps
        const shared = causes.find(([{ gaps }]) =>
          gaps.some(
            ({ start, end, seconds }) => start < own.end && own.start < end && own.seconds < 2 * seconds,
          ),
        )
        if (!shared?.push(each)) causes.push([each])
      }
      findings.push(...causes.map(describe))
    },
  }
}
