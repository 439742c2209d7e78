import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import type { Pose2 } from '../../main/math/se2'

export const hasIcpSlam = () =>
  ['icp-slam', 'carmen2rawlog'].every((tool) => !spawnSync(tool, ['--help']).error)

const settings = (threshold: number, decimation: number) => `[MappingApplication]
rawlog_file=log.rawlog
rawlog_offset=0
logOutput_dir=out
LOG_FREQUENCY=100000
SAVE_POSE_LOG=0
SAVE_3D_SCENE=0
CAMERA_3DSCENE_FOLLOWS_ROBOT=0
SHOW_PROGRESS_3D_REAL_TIME=0
localizationLinDistance=0.2
localizationAngDistance=5
insertionLinDistance=0.5
insertionAngDistance=25
minICPgoodnessToAccept=0.4
matchAgainstTheGrid=0
pointsMap_count=1
[MappingApplication_pointsMap_00_insertOpts]
minDistBetweenLaserPoints=0.05
[ICP]
maxIterations=80
thresholdDist=${threshold}
thresholdAng_DEG=5
ALFA=0.8
smallestThresholdDist=0.05
corresponding_points_decimation=${decimation}
`

/** Without it carmen2rawlog takes the beams to be half a degree apart. */
const ONE_DEGREE = 'PARAM laser_front_laser_resolution 1.0 0 host 0\n'

/** carmen2rawlog 2.5.8 shrinks times by 10¹², and icp-slam then matches nothing. These come out 1 s apart. */
function withWideStamps(log: string) {
  const lines = log.split('\n').filter((line) => line.startsWith('FLASER'))
  return lines.map((line, i) => line.replace(/\S+ (\S+) \S+\s*$/, `${i + 1}e12 $1 ${i + 1}e12\n`)).join('')
}

/** Runs MRPT's icp-slam on a gzipped CARMEN log with beams 1° apart. The time leaves out the conversion. */
export function runIcpSlam(
  path: string,
  threshold: number,
  decimation: number,
): { poses: Pose2[]; seconds: number } {
  const cwd = mkdtempSync(join(tmpdir(), 'wheelwright-mrpt-'))
  const run = (script: string) => {
    const { status, stdout, stderr } = spawnSync('bash', ['-c', script], { cwd, encoding: 'utf8' })
    if (status !== 0) throw new Error(`${script} failed: ${stderr}`)
    return stdout
  }
  try {
    writeFileSync(
      join(cwd, 'log.log'),
      ONE_DEGREE + withWideStamps(gunzipSync(readFileSync(path)).toString()),
    )
    writeFileSync(join(cwd, 'icp.ini'), settings(threshold, decimation))
    run('carmen2rawlog -q -i log.log -o log.rawlog')
    const times = run('export LC_ALL=C TIMEFORMAT="%U %S"; { time icp-slam icp.ini >/dev/null 2>&1; } 2>&1')
    const [user, system] = times.split(' ').map(Number)
    // One line follows each odometry reading, and one each scan.
    const lines = readFileSync(join(cwd, 'out/log_estimated_path.txt'), 'utf8').trim().split('\n')
    const poses = lines
      .filter((_, i) => i % 2 === 1)
      .map((line) => line.split(' ').map(Number))
      .map(([, x, y, yaw]) => ({ x, y, yaw }))
    return { poses, seconds: user + system }
  } finally {
    rmSync(cwd, { recursive: true })
  }
}
