import { execFile, execFileSync } from 'node:child_process'
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { optimiseGraph } from '../../main/estimation/graph/optimise'
import { distance, loadGraph, MINIMA, solveWithFalseEdges } from '../support/graphs'
import { printTable, type Row } from './table'

const FOLDER = '../shared/data/graphs'
const TRIES = { manhattan: 20, 'parking-garage': 6, sphere2500: 4 }
const pathOf = (name: string) => join(FOLDER, `${name}.g2o`)

function compilePeer(folder: string) {
  const peer = join(folder, 'ceres-peer')
  const flags = ['-O2', '-DNDEBUG', '-std=c++17', '-I/usr/include/eigen3']
  const build = [...flags, 'test/bench/ceres-peer.cc', '-o', peer, '-lceres', '-lglog']
  return promisify(execFile)('g++', build).then(
    () => peer,
    () => null,
  )
}

/** Bundled as the product is. Loose modules would reach each other through slow getters. */
async function bundleTimer(outDir: string) {
  const { build } = await import('vite')
  await build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: {
      ssr: 'test/bench/graph-timer.ts',
      outDir,
      emptyOutDir: false,
      rollupOptions: { output: { entryFileNames: 'timer.mjs' } },
    },
  })
  return join(outDir, 'timer.mjs')
}

function runPeer(peer: string, name: string, tries: number) {
  const env = { ...process.env, OMP_NUM_THREADS: '1', OMP_THREAD_LIMIT: '1', OPENBLAS_NUM_THREADS: '1' }
  const output = execFileSync(peer, [pathOf(name), String(tries)], { env, encoding: 'utf8' })
  const [cost, seconds] = output.split(' ').map(Number)
  if (!(Math.abs(cost / MINIMA[name] - 1) < 1e-3)) throw new Error(`Ceres ended at ${cost} on ${name}.`)
  return seconds
}

function speed(name: string, timer: string, peer: string | null): Row[] {
  // Taking turns, and often: a shared machine can run at half speed for seconds on end.
  const turns = [0, 1, 2, 3, 4].map(() => {
    const own = execFileSync(process.execPath, [timer, pathOf(name), String(TRIES[name])], {
      encoding: 'utf8',
    })
    return [...own.split(' ').map(Number), peer ? runPeer(peer, name, TRIES[name]) : NaN]
  })
  const [cold, warm, ceres] = [0, 1, 2].map((column) => Math.min(...turns.map((turn) => turn[column])))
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

async function main() {
  if (!existsSync(FOLDER))
    return printTable('Pose graphs', [{ measure: 'All', value: `skipped: needs ${FOLDER}` }])
  const folder = mkdtempSync(join(tmpdir(), 'wheelwright-'))
  try {
    const compiling = compilePeer(folder)
    const timer = await bundleTimer(folder)
    printTable('Pose graphs', Object.keys(MINIMA).flatMap(accuracy))
    const peer = await compiling
    printTable(
      'Pose graphs beside Ceres',
      Object.keys(TRIES).flatMap((name) => speed(name, timer, peer)),
    )
  } finally {
    rmSync(folder, { recursive: true })
  }
}
void main()
