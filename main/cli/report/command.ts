import type { Command } from 'commander'
import type { GlobalOptions } from '../options'

export interface ReportOptions extends GlobalOptions {
  out: string
  map?: string
  check?: string[]
}

export function registerReport(program: Command): void {
  program
    .command('report')
    .description("write a robot's calibrations, map and open findings as one printable HTML file")
    .requiredOption('--out <file>', 'the .html file to write')
    .option('--map <file>', 'a map to show, in place of the one that the profile remembers')
    .option('--check <files...>', 'more recordings, configuration or maps whose findings to include')
    .action(async (_options, command: Command) => {
      const { report } = await import('./report')
      await report(command.optsWithGlobals<ReportOptions>())
    })
}
