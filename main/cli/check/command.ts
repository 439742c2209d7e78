import type { Command } from 'commander'
import type { GlobalOptions } from '../options'

export function registerCheck(program: Command): void {
  program
    .command('check')
    .description('find the faults that spoil a calibration; exits with 1 if one is an error')
    .argument('<files...>', 'recordings, ROS parameter files, maps, lists of tags, run tables or profiles')
    .action(async (paths: string[], _options, command: Command) => {
      const { check } = await import('./check')
      await check(paths, command.optsWithGlobals<GlobalOptions>())
    })
}
