#!/usr/bin/env node
// Each command.ts only declares its flags, and imports the work when it runs, so that start-up stays quick.
import { Command, CommanderError } from 'commander'
import { version } from '../../package.json'
import { messageOf, UserError } from '../errors'
import { registerCalibrate } from './calibrate/command'
import { registerExport } from './export/command'
import { registerFuse } from './fuse/command'
import { registerTune } from './tune/command'
import { registerOptimize } from './optimize/command'
import { registerTags } from './tags/command'
import { registerCheck } from './check/command'
import { registerReport } from './report/command'
import { registerInfo } from './info/command'
import { registerMap } from './map/command'
import { registerRun } from './run/command'
import { registerSimulate } from './simulate/command'
import { registerOpen } from './open'
import { warn } from './output'
import { registerServe } from './serve/command'

const COULD_NOT_BE_DONE = 2

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') fail(new UserError(`Cannot write the output: ${error.message}`))
})

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    // Commander has printed its message, the help or the version.
    process.exitCode = error.exitCode === 0 ? 0 : COULD_NOT_BE_DONE
    return
  }
  process.exitCode = COULD_NOT_BE_DONE
  if (error instanceof UserError) warn(error.message)
  else if (process.env.WHEELWRIGHT_DEBUG) console.error(error)
  else warn(`Wheelwright failed unexpectedly: ${messageOf(error)}. Set WHEELWRIGHT_DEBUG=1 to see where.`)
}

const program = new Command('wheelwright')
  .description('Calibrates wheeled robots. Units are metres, radians and seconds.')
  .version(version)
  .option('--profile <file>', "the robot's profile; a flag overrides it")
  .option('--json', 'print one JSON object')
  .configureHelp({ showGlobalOptions: true })
  .exitOverride()

const COMMANDS = [
  registerOpen,
  registerServe,
  registerCalibrate,
  registerExport,
  registerInfo,
  registerSimulate,
  registerRun,
  registerCheck,
  registerReport,
  registerTags,
  registerOptimize,
  registerFuse,
  registerTune,
  registerMap,
]
for (const register of COMMANDS) register(program)
program.parseAsync(process.argv, { from: 'node' }).catch(fail)
