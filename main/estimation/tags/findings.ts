import { median } from '../../math/statistics'
import { carrierName, type Lab, type Seen, type View } from './attribute'
import { distanceBetween, FEWEST_REAL, GATE, groupBy } from './poses'
import { findMatches, type Match } from './same-robot'
import type { TagFinding } from './types'

type Fix = TagFinding['fix']

export const FEWEST_FLIPS = 5
export const FLIP_SHARE = 0.03
export const FEWEST_MISPLACED = 10
const MISPLACED_SHARE = 0.35
const RETURN_SHARE = 0.1
/** Metres per second. */
const FASTEST = 3
const MOST_NAMED = 8

export function inWords(items: (string | number)[]): string {
  const all = [...new Set(items)]
  const named =
    all.length > MOST_NAMED ? [...all.slice(0, MOST_NAMED), `${all.length - MOST_NAMED} more`] : all
  return named.length > 1 ? `${named.slice(0, -1).join(', ')} and ${named.at(-1)}` : named.join('')
}

const observersOf = (views: View[]): string => inWords(views.map(({ observer }) => observer))
const seenIn = (views: View[]): Seen[] => views.flatMap(({ seen }) => seen)
const showing = (views: View[], state: string): View[] =>
  views.filter((view) => view.stillness?.state === state)
const isMisplaced = ({ misplaced }: Seen): boolean => misplaced

function spanOf(seen: Seen[], origin: number): { start: number; end: number } {
  const stamps = Float64Array.from(seen, ({ stamp }) => stamp - origin).sort()
  return { start: stamps[0], end: stamps[stamps.length - 1] }
}

const listAsRobot = (id: number, name = carrierName({ id })): Fix => ({
  type: 'list',
  ids: [id],
  kind: 'robot',
  name,
  label: `Give tag ${id} to ${name}`,
})
const unlist = (id: number): Fix => ({ type: 'unlist', ids: [id], label: `Take tag ${id} off the list` })

function sameRobot({ robot, tag, listed, score }: Match, lab: Lab): TagFinding {
  // Two names are one robot only if neither has what the other lacks.
  const hasOwnTag = lab.views.some((view) => view.role === 'tower-robot' && view.robot === robot)
  const joins = listed !== null && !hasOwnTag && !lab.odometry.has(listed)
  return {
    code: 'same-robot',
    message: `The odometry of ${robot} explains ${Math.round(100 * score)}% of the motion of tag ${tag}, which the list gives to ${listed}. ${joins ? 'They appear to be one robot.' : `The tag appears to be on ${robot}.`}`,
    tags: [tag],
    fix: joins
      ? { type: 'alias', from: robot, to: listed, label: `Join ${robot} and ${listed}` }
      : listAsRobot(tag, robot),
  }
}

/** Whether a track keeps jumping away and back, as when one camera sees two tags with one id. */
function alternates(track: Seen[]): boolean {
  const isJump = (a: Seen, b: Seen): boolean =>
    distanceBetween(a.pose, b.pose) > 2 * GATE * a.sigma.distance + FASTEST * (b.stamp - a.stamp)
  const returns = track.slice(3).filter((d, i) => {
    const [a, b, c] = track.slice(i, i + 3)
    return isJump(a, b) && !isJump(a, c) && !isJump(b, d)
  })
  return returns.length >= Math.max(FEWEST_MISPLACED, RETURN_SHARE * track.length)
}

type Fault = Pick<TagFinding, 'code' | 'message' | 'fix'> & { seen: Seen[] }

/** A listed tag that is not in one place. */
function placeFault(id: number, views: View[], lab: Lab, carrier?: string): Fault | null {
  const fixed = views.filter(({ role }) => role === 'tower-tag')
  const fault = (code: Fault['code'], from: View[], message: string, fix = unlist(id)): Fault => ({
    code,
    message,
    fix,
    seen: seenIn(from),
  })
  const [moving, twice, moved] = ['moving', 'twice', 'moved'].map((state) => showing(fixed, state))
  const twins = views.filter(({ role, seen }) => role !== 'tower-tag' && alternates(seen))
  if (twins.length) {
    const message = `Tag ${id} is in two places at once as seen by ${observersOf(twins)}, so the trajectory may follow the wrong one. Replace one of the two.`
    return fault('tag-duplicate', twins, message)
  }
  if (moving.length) {
    const message = `Tag ${id} is listed as fixed, but it moves as seen by ${observersOf(moving)}, and was left out. It may be on ${carrier ?? 'a robot'}.`
    return fault('tag-moving', moving, message, listAsRobot(id, carrier))
  }
  if (twice.length) {
    const message = `Tag ${id} is in two places at once as seen by ${observersOf(twice)}, and was left out. Replace one of the two.`
    return fault('tag-duplicate', twice, message)
  }
  if (moved.length) {
    const message = `Tag ${id} changed its place as seen by ${observersOf(moved)}, and was left out. Fasten the tag and the camera, then record again.`
    return fault('tag-moving', moved, message)
  }

  const judged = (view: View): Seen[] => view.seen.filter(({ residual }) => residual)
  const elsewhere = views.filter((view) => {
    const misplaced = view.seen.filter(isMisplaced).length
    const fewest = view.role === 'tower-tag' ? FEWEST_REAL : FEWEST_MISPLACED
    return (
      misplaced >= fewest &&
      misplaced > (view.role === 'tower-tag' ? 0.6 : MISPLACED_SHARE) * judged(view).length
    )
  })
  if (elsewhere.length === 0) return null
  const distances = seenIn(elsewhere).flatMap((seen) =>
    isMisplaced(seen) ? [seen.residual?.distance ?? 0] : [],
  )
  const where = `Tag ${id} is seen by ${observersOf(elsewhere)} ${median(distances).toFixed(2)} m from`
  const [misplaced, all] = [seenIn(views).filter(isMisplaced), views.flatMap(judged)]
  return lab.surveyed.has(id) && misplaced.length > 0.8 * all.length
    ? fault('tag-moving', elsewhere, `${where} its surveyed place. Survey it again.`)
    : fault(
        'tag-duplicate',
        elsewhere,
        `${where} where other data puts it. Look for a second tag with this id, or for odometry that drifts far.`,
      )
}

function flipFault(id: number, views: View[]): Fault | null {
  const all = seenIn(views)
  const seen = all.filter((each) => each.rejected && each.residual && !isMisplaced(each))
  if (seen.length < Math.max(FEWEST_FLIPS, FLIP_SHARE * all.length)) return null
  const message = `${seen.length} of ${all.length} sightings of tag ${id} have the right place but a wrong angle, and were left out. A tag that looks small can flip: use a larger one, or bring the camera closer.`
  return { code: 'tag-flip', message, fix: null, seen }
}

function unknownTags(views: View[], carriers: Map<number, string>, origin: number): TagFinding[] {
  const sortOf = (id: number, own: View[]): number | 'rare' | 'fixed' => {
    if (seenIn(own).length < FEWEST_REAL) return 'rare'
    return showing(own, 'moving').length + showing(own, 'moved').length > 0 ? id : 'fixed'
  }
  const byTag = [...groupBy(views, ({ tag }) => tag)].sort(([a], [b]) => a - b)
  return [...groupBy(byTag, ([id, own]) => sortOf(id, own))].map(([sort, group]): TagFinding => {
    const tags = group.map(([id]) => id)
    const own = group.flatMap(([, each]) => each)
    const one = tags.length === 1
    const subject = `${one ? 'Tag' : 'Tags'} ${inWords(tags)} ${one ? 'was' : 'were'} seen by ${observersOf(own)}, but the list does not say what ${one ? 'it is' : 'they are'}.`
    const finding = { code: 'tag-unknown' as const, tags, ...spanOf(seenIn(own), origin) }
    if (sort === 'rare')
      return { ...finding, message: `${subject} So few sightings may be false.`, fix: null }
    if (sort === 'fixed') {
      const label = one ? 'List as a floor tag' : `List ${tags.length} floor tags`
      return { ...finding, message: subject, fix: { type: 'list', ids: tags, kind: 'floor', label } }
    }
    const carrier = carriers.get(sort)
    const message = `${subject} It moves${carrier ? ` as the odometry of ${carrier} does` : ''}.`
    return { ...finding, message, fix: listAsRobot(sort, carrier) }
  })
}

/** All but the parts that are not connected. `origin` is the stamp that times count from. */
export function findFaults(lab: Lab, origin: number): TagFinding[] {
  const matches = findMatches(lab)
  const carriers = new Map(matches.map(({ tag, robot }) => [tag, robot]))
  const inRole = (...roles: View['role'][]): View[] => lab.views.filter(({ role }) => roles.includes(role))
  const byTag = groupBy(inRole('tower-tag', 'tower-robot', 'robot-tag'), ({ tag }) => tag)
  const faults = [...byTag].flatMap(([id, views]): TagFinding[] => {
    // A tag on the wrong robot disagrees with everything, and has a finding of its own.
    if (matches.some(({ tag, listed }) => tag === id && listed !== null)) return []
    const fault = placeFault(id, views, lab, carriers.get(id)) ?? flipFault(id, views)
    if (!fault) return []
    const { seen, ...rest } = fault
    return [{ ...rest, tags: [id], ...spanOf(seen, origin) }]
  })
  return [
    ...matches.filter(({ listed }) => listed !== null).map((match) => sameRobot(match, lab)),
    ...unknownTags(inRole('unknown'), carriers, origin),
    ...faults.sort((a, b) => Number(!a.fix) - Number(!b.fix) || a.tags[0] - b.tags[0]),
    ...inRole('robot-robot').map(({ observer, tag, seen }): TagFinding => ({
      code: 'robot-sees-robot',
      message: `${observer} saw tag ${tag}, which is on a robot. Such sightings are left out (${seen.length}).`,
      tags: [tag],
      ...spanOf(seen, origin),
      fix: null,
    })),
  ]
}
