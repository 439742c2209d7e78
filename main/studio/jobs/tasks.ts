import { solveTagWindow } from '../../estimation/tags/window'
import { analyseRecording, tuneOnRecording } from '../filter/tasks'
import { checkFile } from '../health/file'
import { takeSlamTurn } from '../map/slam/task'
import { buildMaps } from '../map/tasks'
import { writeReport } from '../report/write'
import { recordSimulatedDrive } from '../session/simulated-drive'
import { solveRecordingTags } from '../tags/solve'
import { calibrateProfile, previewRecording } from '../wheels/calibrate-profile'
import { estimateLaserDrive } from '../wheels/live/laser/task'

export type Progress = (fraction: number) => void

/** The work that is too long for the main thread. Inputs and results must survive structured cloning. */
export const tasks = {
  wheels: calibrateProfile,
  tagWindow: solveTagWindow,
  filter: analyseRecording,
  tune: tuneOnRecording,
  tags: solveRecordingTags,
  health: checkFile,
  map: buildMaps,
  report: writeReport,
  slam: takeSlamTurn,
  simulate: recordSimulatedDrive,
  wheelRecording: previewRecording,
  laserDrive: estimateLaserDrive,
}

export type JobName = keyof typeof tasks
export type JobInput<Name extends JobName> = Parameters<(typeof tasks)[Name]>[0]
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof tasks)[Name]>>

export type WorkerReply =
  | { type: 'progress'; fraction: number }
  | { type: 'done'; value: unknown }
  | { type: 'failed'; message: string; byUser: boolean }
