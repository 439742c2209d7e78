import type { Command } from 'commander'
import { addFilterOptions, type FilterOptions } from '../filter-options'

export interface TuneOptions extends FilterOptions {
  reference?: string
  out: string
}

export function registerTune(program: Command): void {
  addFilterOptions(program.command('tune'))
    .description("find the filter's noise from a drive")
    .argument('<recording>', 'a drive with straights and turns')
    .option('--reference <topic>', 'a topic that says where the robot really was')
    .requiredOption('--out <folder>', "where to write profile.yaml and the robot's files")
    .action(async (recording: string, _options, command: Command) => {
      const { tune } = await import('./tune')
      await tune(recording, command.optsWithGlobals<TuneOptions>())
    })
}
