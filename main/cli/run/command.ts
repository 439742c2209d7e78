import { InvalidArgumentError, Option, type Command } from 'commander'
import { positiveNumber, type GlobalOptions } from '../options'

export interface RunOptions extends GlobalOptions {
  simulator?: boolean
  serial?: string
  protocol?: string
  baud?: number
  ros?: boolean
  publish?: string
  bridge?: string
  replay?: string
  duration?: number
  record?: string
  seed?: number
  speed?: number
  ticksPerRev?: number
  radius?: number
  baseline?: number
  modulus?: number
}

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text)
  throw new InvalidArgumentError('Expected a whole number.')
}

export function registerRun(program: Command): void {
  program
    .command('run')
    .description('run the pipeline on a robot, the simulator or a recording, until Ctrl+C or --duration')
    .option('--simulator', 'the simulated robot, on its route')
    .option('--serial <port>', 'encoders on a serial port')
    .addOption(
      new Option('--protocol <name>', 'what that port speaks').choices([
        'arduino',
        'roboclaw',
        'roboteq',
        'lines',
      ]),
    )
    .option('--baud <rate>', "instead of the protocol's usual rate", wholeNumber)
    .option('--ros', 'the ROS 2 graph; with --serial, the encoders join it')
    .option('--publish <outputs>', 'with --ros: all, none, or a list such as filtered,odom_tf,map')
    .option('--bridge <url>', "a robot's foxglove_bridge, such as ws://robot:8765; needs no ROS")
    .option('--replay <recording>', 'a recording, as fast as it can be read')
    .option('--duration <seconds>', "stop after this long, by the source's clock", positiveNumber)
    .option('--record <file.mcap>', 'record the session')
    .option('--seed <n>', "the simulator's seed", wholeNumber)
    .option('--speed <factor>', 'pace the simulator or a replay; 1 is real time', positiveNumber)
    .option('--ticks-per-rev <n>', "counts per turn of the encoder's shaft", positiveNumber)
    .option('--radius <metres>', 'of both wheels', positiveNumber)
    .option('--baseline <metres>', 'between the wheels', positiveNumber)
    .option('--modulus <n>', 'where the counters wrap', wholeNumber)
    .action(async (_options, command: Command) =>
      (await import('./run')).run(command.optsWithGlobals<RunOptions>()),
    )
}
