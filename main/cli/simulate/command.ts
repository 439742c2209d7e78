import { type Command, InvalidArgumentError } from 'commander'
import { type GlobalOptions, positiveNumber } from '../options'

export interface SimulateOptions extends GlobalOptions {
  seed: number
  duration: number
  fault?: string
  out: string
}

function parseSeed(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 32) return Number(text)
  throw new InvalidArgumentError('Expected a whole number from 0 to 4294967295.')
}

export function registerSimulate(program: Command): void {
  program
    .command('simulate')
    .description('record a simulated robot touring a building, and print its true geometry')
    .option('--seed <n>', 'chooses the robot and its noise', parseSeed, 1)
    .option('--duration <s>', 'seconds to drive', positiveNumber, 120)
    .option('--fault <code>', 'give the robot a fault that "check" finds, such as wheel-slip')
    .requiredOption('--out <file>', 'the MCAP file to write')
    .action(async (_options, command: Command) => {
      const { simulate } = await import('./simulate')
      await simulate(command.optsWithGlobals<SimulateOptions>())
    })
}
