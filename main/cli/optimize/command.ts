import { type Command, Option } from 'commander'
import type { GlobalOptions } from '../options'

export interface OptimizeOptions extends GlobalOptions {
  out: string
  robust?: boolean
  start: 'chordal' | 'given'
}

export function registerOptimize(program: Command): void {
  program
    .command('optimize')
    .description('find the poses that best fit a 2D or 3D pose graph')
    .argument('<graph>', 'a .g2o file')
    .requiredOption('--out <file>', 'the .g2o file to write')
    .option('--robust', 'reject loop closures that disagree with the rest')
    .addOption(
      new Option('--start <from>', "compute a start, or refine the file's own poses")
        .choices(['chordal', 'given'])
        .default('chordal'),
    )
    .action(async (path: string, _options, command: Command) => {
      const { optimize } = await import('./optimize')
      await optimize(path, command.optsWithGlobals<OptimizeOptions>())
    })
}
