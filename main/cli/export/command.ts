import { type Command, Option } from 'commander'
import type { GlobalOptions } from '../options'

const FORMATS = ['diff-drive', 'robot-localization', 'eidos', 'static-transform', 'urdf'] as const

export interface ExportOptions extends GlobalOptions {
  format: (typeof FORMATS)[number]
  into?: string
  controller?: string
  driverNoise?: string
  out: string
}

export function registerExport(program: Command): void {
  program
    .command('export')
    .description("write a profile's values as configuration for the robot")
    .addOption(new Option('--format <name>', 'what to configure').choices(FORMATS).makeOptionMandatory())
    .option('--into <file>', 'start from this file, and change only the values concerned')
    .option('--controller <name>', 'the controller to change, where that file has several')
    .option('--driver-noise <folder>', "also write the sources' noise there, for the wheel and IMU drivers")
    .requiredOption('--out <file>', 'the file to write; may be the same as --into')
    .action(async (_options, command: Command) => {
      const { exportProfile } = await import('./export')
      await exportProfile(command.optsWithGlobals<ExportOptions>())
    })
}
