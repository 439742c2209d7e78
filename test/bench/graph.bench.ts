import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { optimiseGraph } from '../../main/estimation/graph/optimise'
import { distance, loadGraph, MINIMA, solveWithFalseEdges } from '../support/graphs'
import { cpuSeconds, printTable, type Row } from './table'

const FOLDER = '../shared/data/graphs'
const TIMED = ['manhattan', 'parking-garage', 'sphere2500']
const pathOf = (name: string) => join(FOLDER, `${name}.g2o`)

function compilePeer(folder: string) {
  const peer = join(folder, 'ceres-peer')
  const flags = ['-O2', '-DNDEBUG', '-std=c++17', '-I/usr/include/eigen3']
  const { status } = spawnSync('g++', [...flags, 'test/bench/ceres-peer.cc', '-o', peer, '-lceres', '-lglog'])
  return status === 0 ? peer : null
}

function runPeer(peer: string, name: string, tries: number) {
  const env = { ...process.env, OMP_NUM_THREADS: '1', OMP_THREAD_LIMIT: '1', OPENBLAS_NUM_THREADS: '1' }
  const output = execFileSync(peer, [pathOf(name), String(tries)], { env, encoding: 'utf8' })
  const [cost, seconds] = output.split(' ').map(Number)
  if (!(Math.abs(cost / MINIMA[name] - 1) < 1e-3)) throw new Error(`Ceres ended at ${cost} on ${name}.`)
  return seconds
}

function ownSeconds(name: string, tries: number) {
  const { space, graph } = loadGraph(pathOf(name))
  return cpuSeconds(() => optimiseGraph(space, graph, {}), tries)
}

function speed(name: string, peer: string | null): Row[] {
  const cold = Number(execFileSync(process.execPath, [...process.execArgv, process.argv[1], name]))
  // Taking turns, so that both meet the same load.
  const tries = name === 'manhattan' ? 5 : 2
  const turns = [0, 1, 2].map(() => [ownSeconds(name, tries), peer ? runPeer(peer, name, tries) : NaN])
  const [warm, ceres] = [0, 1].map((side) => Math.min(...turns.map((turn) => turn[side])))
  const show = (seconds) => seconds.toFixed(3) + (peer ? ` (${(seconds / ceres).toFixed(2)} × Ceres)` : '')
  const verdict = peer
    ? { target: `< 1.5 × ${ceres.toFixed(3)}`, met: warm < 1.5 * ceres }
    : { target: 'skipped: needs g++ and libceres-dev' }
  return [
    { measure: `${name}, warm: CPU s`, value: show(warm), ...verdict },
    { measure: `${name}, cold: CPU s`, value: show(cold) },
  ]
}

function accuracy(name: string): Row[] {
  const { space, graph } = loadGraph(pathOf(name))
  const { finalCost, poses } = optimiseGraph(space, graph, {})
  const { added, caught, lost, poses: robustPoses } = solveWithFalseEdges(space, graph)
  const moved = distance(space, poses, robustPoses)
  return [
    {
      measure: `${name}: cost`,
      value: finalCost.toPrecision(6),
      target: `${MINIMA[name]} ± 0.1%`,
      met: Math.abs(finalCost / MINIMA[name] - 1) < 1e-3,
    },
    {
      measure: `  ${added} false edges: rejected, true ones lost, m moved`,
      value: `${caught}, ${lost}, ${moved.toFixed(3)}`,
      target: '< 0.1 m',
      met: moved < 0.1,
    },
  ]
}

if (process.argv[2]) console.log(String(ownSeconds(process.argv[2], 1)))
else if (!existsSync(FOLDER))
  printTable('Pose graphs', [{ measure: 'All', value: `skipped: needs ${FOLDER}` }])
else {
  const folder = mkdtempSync(join(tmpdir(), 'wheelwright-'))
  try {
    const peer = compilePeer(folder)
    printTable(
      'Pose graphs beside Ceres',
      TIMED.flatMap((name) => speed(name, peer)),
    )
  } finally {
    rmSync(folder, { recursive: true })
  }
  printTable('Pose graphs', Object.keys(MINIMA).flatMap(accuracy))
}
