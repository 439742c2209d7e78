import { type Command, Option } from 'commander'
import { addFilterOptions, type FilterOptions } from '../filter-options'

export interface FuseOptions extends FilterOptions {
  output?: 'local' | 'global'
  out: string
}

export function registerFuse(program: Command): void {
  const output = new Option(
    '--output <filter>',
    'the pose to write; by default global where a map source has data',
  )
  addFilterOptions(program.command('fuse'))
    .description('run the filter on a recording, and write its trajectory')
    .argument('<recording>', 'a recording')
    .addOption(output.choices(['local', 'global']))
    .requiredOption('--out <file>', 'the trajectory to write, as TUM text')
    .action(async (recording: string, _options, command: Command) => {
      const { fuse } = await import('./fuse')
      await fuse(recording, command.optsWithGlobals<FuseOptions>())
    })
}
