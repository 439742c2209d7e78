import { type Command, Option } from 'commander'
import type { MapConfig } from '../../estimation/mapping/config'
import { addFilterOptions, type FilterOptions } from '../filter-options'
import { positiveNumber } from '../options'

export interface MapOptions extends FilterOptions {
  slam?: boolean
  resolution?: number
  mode?: MapConfig['mode']
  trajectory?: string
  out: string
}

export function registerMap(program: Command): void {
  const modes: MapConfig['mode'][] = ['memory', 'log-odds']
  const mode = new Option(
    '--mode <mode>',
    "by default the profile's, or log-odds: a clean map to navigate on",
  )
  addFilterOptions(program.command('map'))
    .description("build a map from a recording's laser scans, and save it for Nav2")
    .argument('<recording>', 'a recording')
    .option('--slam', 'correct the poses by matching the scans and closing loops')
    .option('--resolution <metres>', "the side of a cell; by default the profile's, or 0.05", positiveNumber)
    .addOption(mode.choices(modes))
    .option('--trajectory <file>', 'also write the pose of each scan, as TUM text')
    .requiredOption('--out <file>', 'the .yaml file to write; its image is put beside it')
    .action(async (recording: string, _options, command: Command) => {
      const { map } = await import('./map')
      await map(recording, command.optsWithGlobals<MapOptions>())
    })
}
