// What each camera's own sightings show, with no list and no solving.
import { FEWEST_FLIPS, FEWEST_MISPLACED, FLIP_SHARE, inWords } from '../../estimation/tags/findings'
import { createTagListener, isTagTopic } from '../../estimation/tags/listener'
import {
  distanceBetween,
  FEWEST_REAL,
  GATE,
  groupBy,
  offsetBetween,
  sightingSigma,
} from '../../estimation/tags/poses'
import type { Sighting } from '../../estimation/tags/types'
import { sum } from '../../math/statistics'
import type { Pose3 } from '../../messages'
import type { Context } from './context'
import { emptyTally, entryOf, type Family, figure, note, spanOf, type Tally, times } from './family'
import { watchReturns } from './returns'
import { Trail } from './trail'
import type { Finding } from './types'

/** Duckietown's tags are all of the family 36h11, which has this many. */
const DUCKIETOWN_IDS = 587
/** Radians. */
const LEAST_FLIP = 0.35
const PATIENCE_SECONDS = 5

export const TAG_FIXES = {
  'tag-duplicate': 'Find the second tag with this id, and replace or cover it.',
  'tag-flip':
    'Use a larger tag, bring the camera closer, or let it see the tag at a slant, and check its calibration.',
}

interface View {
  tag: number
  observer: string
  duckietown: boolean
  seen: Tally
  place: ReturnType<typeof watchReturns<Pose3>>
  angle: ReturnType<typeof watchReturns<Pose3>>
  /** Whether the last jump was a return. A false sighting is left once; a second tag is visited again. */
  returned: boolean
  swaps: Tally
  flips: Tally
  apart: number
  turned: number
  moves: Trail
  turns: Trail
}

function take(view: View, { cameraFromTag, stamp }: Sighting, time: number): void {
  note(view.seen, time)
  const least = 2 * GATE * sightingSigma(cameraFromTag).distance
  const place = view.place(cameraFromTag, stamp, least)
  const angle = view.angle(cameraFromTag, stamp, LEAST_FLIP)
  view.moves.add(time, place.size)
  view.turns.add(time, (angle.size * 180) / Math.PI)
  if (place.step === 'return' && view.returned) {
    note(view.swaps, time)
    view.apart = place.size
  }
  if (place.step !== 'steady') view.returned = place.step === 'return'
  if (angle.step === 'return' && place.size <= least) {
    note(view.flips, time)
    view.turned = Math.max(view.turned, angle.size)
  }
}

function faultOf(tag: number, views: View[]): Finding[] {
  const about = { subject: `tag ${tag}`, severity: 'warning' as const, concerns: ['tags' as const] }
  const by = (some: View[]): string => inWords(some.map(({ observer }) => observer))
  const twins = views.filter(({ swaps }) => swaps.count >= FEWEST_MISPLACED)
  if (twins.length > 0)
    return [
      {
        ...about,
        code: 'tag-duplicate',
        message: `Tag ${tag} is in two places, ${figure(twins[0].apart)} m apart, as seen by ${by(twins)}: it changes between them ${times(sum(twins.map(({ swaps }) => swaps.count)))}.`,
        fix: TAG_FIXES['tag-duplicate'],
        ...spanOf(...twins.map(({ swaps }) => swaps)),
        plot: twins[0].moves.plot('Step between sightings', 'm'),
      },
    ]
  const flipping = views.filter(
    ({ flips, seen }) => flips.count >= Math.max(FEWEST_FLIPS, FLIP_SHARE * seen.count),
  )
  if (flipping.length === 0) return []
  return [
    {
      ...about,
      code: 'tag-flip',
      message: `Tag ${tag} keeps its place but flips by up to ${Math.round((flipping[0].turned * 180) / Math.PI)}° and back, ${times(sum(flipping.map(({ flips }) => flips.count)))} in ${sum(flipping.map(({ seen }) => seen.count))} sightings by ${by(flipping)}.`,
      fix: TAG_FIXES['tag-flip'],
      ...spanOf(...flipping.map(({ flips }) => flips)),
      plot: flipping[0].turns.plot('Turn between sightings', '°'),
    },
  ]
}

function unknownTags(views: View[], why: string): Finding[] {
  if (views.length === 0) return []
  const byTag = groupBy(views, ({ tag }) => tag)
  const ids = inWords([...byTag.keys()].sort((a, b) => a - b))
  const count = (some: View[]): number => sum(some.map(({ seen }) => seen.count))
  const real = [...byTag.values()].some((own) => count(own) >= FEWEST_REAL)
  return [
    {
      code: 'tag-unknown',
      severity: real ? 'warning' : 'info',
      subject: `${byTag.size === 1 ? 'tag' : 'tags'} ${ids}`,
      message: `${inWords(views.map(({ observer }) => observer))} saw ${byTag.size === 1 ? 'tag' : 'tags'} ${ids} ${times(count(views))}, ${why}.${real ? '' : ' So few sightings may be misreadings.'}`,
      fix: "Say on the Tags page what each one is, or take it out of the cameras' view.",
      ...spanOf(...views.map(({ seen }) => seen)),
      concerns: ['tags'],
    },
  ]
}

export function watchTags({ tags }: Context): Family {
  const hear = createTagListener(tags)
  const listed = new Set(tags.list.map(({ id }) => id))
  const views = new Map<string, View>()
  return {
    push(message, time) {
      if (message.type !== 'transforms') return
      for (const seen of hear(message)) {
        if (seen.type !== 'sighting') continue
        const { tag, observer } = seen
        const view = entryOf(views, `${tag} ${observer}`, () => ({
          tag,
          observer,
          duckietown: isTagTopic(message.topic),
          seen: emptyTally(),
          place: watchReturns(distanceBetween, PATIENCE_SECONDS),
          angle: watchReturns((a: Pose3, b: Pose3) => offsetBetween(a, b).angle, PATIENCE_SECONDS),
          returned: false,
          swaps: emptyTally(),
          flips: emptyTally(),
          apart: 0,
          turned: 0,
          moves: new Trail(),
          turns: new Trail(),
        }))
        take(view, seen, time)
      }
    },
    report({ findings, unchecked }) {
      const all = [...views.values()]
      for (const [tag, own] of groupBy(all, (view) => view.tag)) findings.push(...faultOf(tag, own))
      if (listed.size > 0) {
        findings.push(
          ...unknownTags(
            all.filter(({ tag }) => !listed.has(tag)),
            "which the profile's list does not have",
          ),
        )
      } else if (all.length > 0) {
        const impossible = all.filter(({ tag, duckietown }) => duckietown && tag >= DUCKIETOWN_IDS)
        findings.push(
          ...unknownTags(impossible, `but the ids of an autolab's tags end at ${DUCKIETOWN_IDS - 1}`),
        )
        unchecked.push(
          'Whether every tag is listed, and whether different cameras see one id in two places: the profile lists no tags.',
        )
      }
    },
  }
}
