import { type Command, InvalidArgumentError, Option } from 'commander'
import { type GlobalOptions, positiveNumber } from '../options'

export interface CalibrateOptions extends GlobalOptions {
  ticksPerRev?: number
  gearRatio?: number
  radius?: number
  baseline?: number
  swapWheels?: boolean
  reverse?: 'left' | 'right' | 'both' | 'none'
  modulus?: number
  columns?: string
  counts?: 'cumulative' | 'delta'
  reference?: string
  wheels?: string
  estimateMount?: boolean
  out?: string
}

function parseModulus(text: string): number {
  const value = Number(text)
  if (Number.isSafeInteger(value) && value >= 2) return value
  throw new InvalidArgumentError('Expected a whole number of at least 2, such as 65536.')
}

export function registerCalibrate(program: Command): void {
  program
    .command('calibrate')
    .description('find the wheel radii and the baseline from drives')
    .argument(
      '[input...]',
      "run tables, folders of them, or recordings; without any, the profile's wheel_runs",
    )
    .option('--ticks-per-rev <n>', "counts per turn of the encoder's shaft", positiveNumber)
    .option('--gear-ratio <n>', 'turns of that shaft per turn of the wheel', positiveNumber)
    .option('--radius <m>', 'the wheel radius that the robot uses today', positiveNumber)
    .option('--baseline <m>', 'the baseline that the robot uses today', positiveNumber)
    .option('--swap-wheels', 'the counter called left belongs to the right wheel')
    .option('--no-swap-wheels', 'it does not, whatever the profile says')
    .addOption(
      new Option('--reverse <wheel>', 'wheels that count backwards').choices([
        'left',
        'right',
        'both',
        'none',
      ]),
    )
    .option('--modulus <n>', 'the value at which the counters wrap', parseModulus)
    .option('--columns <list>', 'the columns in order, as in t[ms],x,y,theta[deg],-,left,right')
    .addOption(
      new Option('--counts <kind>', 'running totals, or counts per row').choices(['cumulative', 'delta']),
    )
    .option(
      '--reference <topic>',
      "a recording's topic that says where the robot really was, or scan for its laser",
    )
    .option('--estimate-mount', "the run tables' poses are a sensor's: find its place on the robot too")
    .option('--wheels <topic>', "a recording's topic of joint states or counts")
    .option('--out <profile>', 'create or update this profile with the result')
    .action(async (inputs: string[], _options, command: Command) => {
      const { calibrate } = await import('./calibrate')
      await calibrate(inputs, command.optsWithGlobals<CalibrateOptions>())
    })
}
