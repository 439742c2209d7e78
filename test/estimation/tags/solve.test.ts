import { describe, expect, it } from 'vitest'
import { resolveAlias } from '../../../main/estimation/tags/attribute'
import { placementOf } from '../../../main/estimation/tags/mounts'
import { solveTags } from '../../../main/estimation/tags/solve'
import { compose } from '../../../main/math/se3'
import {
  apart,
  at,
  BASE_FROM_CAMERA,
  carried,
  drive,
  FLOOR,
  labConfig,
  odometry,
  sight,
  solveSimulated,
  times,
  TOWER,
  towerSees,
  worstError,
} from '../../support/tag-lab'

const floor = [...towerSees(1, () => FLOOR[1]), ...towerSees(2, () => FLOOR[2])]
const duck = towerSees(7, carried(drive))
const ownCamera = (observer: string, stamps = times(0, 10)) =>
  stamps.map((t) => sight(observer, 1, t, compose(drive(t), BASE_FROM_CAMERA), FLOOR[1]))
const poseOf = ({ fixed }, name: string) => fixed.find((each) => each.name === name).pose
const summary = ({ findings }) => findings.map(({ code, tags, fix }) => [code, tags, fix?.type ?? null])

describe('solving', () => {
  it('recovers an exact lab on the 15 Hz grid, with nothing to report', () => {
    const solved = solveTags(
      [...floor, ...duck, ...odometry('duck'), ...ownCamera('duck/camera')],
      labConfig(),
    )
    expect(solved.robots[0].stamps).toEqual(times(0, 10, 15))
    expect(worstError(solved.robots[0])).toBeLessThan(1e-3)
    expect(apart(poseOf(solved, 'watchtower01'), TOWER)).toBeLessThan(1e-3)
    expect(apart(poseOf(solved, 'tag2'), FLOOR[2])).toBeLessThan(1e-3)
    expect(solved).toMatchObject({ findings: [], rejected: 0, verdict: { level: 'good' } })
    expect(solved.sightLines).toContainEqual({ from: 'watchtower01', to: 'tag2' })
    expect(solved.evidence[0]).toMatchObject({ id: 1, count: 402, last: 10 })
  })

  it('never interpolates across a gap', () => {
    const seen = towerSees(7, carried(drive), [...times(0, 1), ...times(1.25, 2)])
    const { stamps } = solveTags([...floor, ...seen], labConfig()).robots[0]
    expect(stamps).toEqual(times(0, 2, 15).filter((t) => t <= 1 || t >= 1.25))
  })

  it("carries a slow camera's sightings to the grid by odometry", () => {
    const slow = towerSees(7, carried(drive), times(0.03, 9.03, 1))
    expect(
      worstError(solveTags([...floor, ...slow, ...odometry('duck')], labConfig()).robots[0]),
    ).toBeLessThan(1e-3)
    expect(summary(solveTags([...floor, ...slow], labConfig()))).toEqual([['not-connected', [7], null]])
  })

  it("uses a robot's own mount, also under its alias", () => {
    const mount = at(-0.1, 0.05, 0.3, Math.PI, 2)
    const config = labConfig({ aliases: { old: 'duck' }, mounts: { old: { tag: placementOf(mount) } } })
    const solved = solveTags([...floor, ...towerSees(7, (t) => compose(drive(t), mount))], config)
    expect(worstError(solved.robots[0])).toBeLessThan(1e-3)
  })

  it('takes a detector whose z points out of the tag', () => {
    const turned = [...floor, ...duck].map((each) => ({
      ...each,
      cameraFromTag: compose(each['cameraFromTag'], at(0, 0, 0, Math.PI)),
    }))
    expect(worstError(solveTags(turned, labConfig()).robots[0])).toBeLessThan(1e-3)
  })

  it('sees that an unnamed camera rides on a robot', () => {
    expect(worstError(solveTags(ownCamera('camera_optical'), labConfig()).robots[0])).toBeLessThan(2e-3)
  })

  it('holds an earlier solution, with no surveyed tag in view', () => {
    const start = solveTags(floor, labConfig()).fixed
    expect(worstError(solveTags(duck, labConfig(), { start }).robots[0])).toBeLessThan(1e-3)
  })

  it('puts a floor tag at the origin of a lab that is not surveyed, and says so', () => {
    const list = labConfig().list.map((entry) => ({ ...entry, pose: undefined }))
    const solved = solveTags([...floor, ...duck], labConfig({ list }))
    expect(poseOf(solved, 'tag1').position).toEqual([0, 0, 0])
    expect(poseOf(solved, 'watchtower01').position[2]).toBeCloseTo(1.5, 3)
    expect(solved.verdict.message).toContain("the map's origin is tag 1")
  })

  it('does not let one false glimpse of a surveyed tag place a watchtower', () => {
    const other = at(1, 0, 1.5, Math.PI)
    const seen = times(0, 10).map((t) => sight('watchtower02', 7, t, other, carried(drive)(t)))
    const glimpse = sight('watchtower02', 1, 0, other, at(2, 1, 0, Math.PI, 3))
    const solved = solveTags([...floor, ...duck, ...seen, glimpse], labConfig())
    expect(apart(poseOf(solved, 'watchtower02'), other)).toBeLessThan(0.005)
    expect(solved.rejected).toBe(1)
  })

  it('has nothing to say of nothing', () => {
    expect(solveTags([], labConfig())).toMatchObject({ robots: [], findings: [], verdict: { level: 'poor' } })
  })

  it('follows chains and rings of aliases', () => {
    expect(resolveAlias('a', { a: 'b', b: 'c' })).toBe('c')
    expect(['a', 'b'].map((name) => resolveAlias(name, { a: 'b', b: 'a' }))).toEqual(['a', 'a'])
    expect(resolveAlias('constructor', {})).toBe('constructor')
  })

  it("less than doubles its error against the simulator's truth with 10% false sightings", () => {
    const [clean, dirty] = [0, 0.1].map((share) => solveSimulated(1, 40, share))
    expect(clean.count).toBeGreaterThan(590)
    expect(clean.error).toBeLessThan(0.02)
    expect(clean.solution).toMatchObject({ findings: [], rejected: 0 })
    expect(dirty.count).toBe(clean.count)
    expect(dirty.error).toBeLessThan(2 * clean.error)
    expect(dirty.solution.findings.filter(({ code }) => code !== 'tag-flip')).toEqual([])
  })
})

describe('findings', () => {
  const found = (observations, changes = {}) =>
    solveTags([...towerSees(1, () => FLOOR[1]), ...observations], labConfig(changes))

  it('leaves out what is not connected', () => {
    const solved = found([sight('watchtower02', 2, 1, TOWER, FLOOR[2]), ...odometry('stray')])
    expect(solved.fixed.map(({ name }) => name)).toEqual(['tag1', 'watchtower01'])
    expect(solved.robots).toEqual([])
    expect(summary(solved)).toEqual([
      ['not-connected', [2], null],
      ['not-connected', [], null],
    ])
  })

  it('offers to list unknown tags by how they behave, whatever their number', () => {
    const solved = found([
      ...towerSees(402, () => FLOOR[2]),
      ...towerSees(303, carried(drive)),
      ...odometry('goose'),
    ])
    expect(solved.findings.flatMap(({ fix }) => fix ?? [])).toMatchObject([
      { type: 'list', ids: [303], kind: 'robot', name: 'goose' },
      { type: 'list', ids: [402], kind: 'floor' },
    ])
  })

  it('tells a fixed tag that drives from one that was moved, and from one in two places', () => {
    expect(summary(found(towerSees(2, carried(drive))))).toEqual([['tag-moving', [2], 'list']])
    expect(summary(found(towerSees(2, (t) => FLOOR[t < 6 ? 2 : 1])))).toEqual([['tag-moving', [2], 'unlist']])
    const twice = [...towerSees(2, () => FLOOR[2]), ...towerSees(2, () => at(1, 0, 0, Math.PI))]
    expect(summary(found(twice))).toEqual([['tag-duplicate', [2], 'unlist']])
  })

  it('finds one id under two watchtowers', () => {
    const other = at(2, 0, 1.5, Math.PI)
    const seen = times(0, 2).flatMap((t) => [
      sight('watchtower02', 1, t, other, FLOOR[1]),
      sight('watchtower02', 2, t, other, at(2.5, 0, 0, Math.PI)),
    ])
    const solved = found([...towerSees(2, () => FLOOR[2]), ...seen])
    expect(summary(solved)).toEqual([['tag-duplicate', [2], 'unlist']])
    expect(apart(poseOf(solved, 'watchtower02'), other)).toBeLessThan(0.01)
  })

  it('finds a robot tag that is on two robots', () => {
    const twin = towerSees(
      7,
      carried((t) => compose(at(0, 1.5, 0), drive(t))),
      times(0.02, 9.02),
    )
    expect(summary(found([...duck, ...twin, ...odometry('duck')]))).toEqual([
      ['tag-duplicate', [7], 'unlist'],
    ])
  })

  it('reports flips, which do not bend the average', () => {
    const solved = found(towerSees(2, (t) => compose(FLOOR[2], at(0, 0, 0, t % 1 < 0.3 ? 0.7 : 0))))
    expect(summary(solved)).toEqual([['tag-flip', [2], null]])
    expect(
      apart(
        ...([poseOf(solved, 'tag2'), FLOOR[2]].map((pose) => compose(pose, at(0, 0, 1))) as [never, never]),
      ),
    ).toBeLessThan(1e-6)
  })

  it('reports a robot that sees a robot, and leaves that out', () => {
    const seen = sight('goose', 7, 1, at(0, 0, 0), at(5, 5, 5))
    const solved = found([...duck, seen], { robot: 'goose' })
    expect(summary(solved)).toEqual([['robot-sees-robot', [7], null]])
    expect(worstError(solved.robots[0])).toBeLessThan(1e-3)
  })

  it('joins two names of one robot, but not two robots on one route', () => {
    const alias = (path) =>
      found([...duck, ...odometry('goose', path)]).findings.find(({ code }) => code === 'same-robot')
    expect(alias(drive)?.fix).toMatchObject({ type: 'alias', from: 'goose', to: 'duck' })
    expect(alias((t) => drive(t + 2))).toBeUndefined()
    expect(found([...duck, ...odometry('goose')], { aliases: { goose: 'duck' } }).findings).toEqual([])
  })
})
