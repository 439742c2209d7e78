import type { Command } from 'commander'
import type { GlobalOptions } from '../options'

export function registerInfo(program: Command): void {
  program
    .command('info')
    .description("list a recording's topics and duration, or a map's size and cells")
    .argument('<file>', 'an .mcap, .db3 or .bag file, a rosbag2 folder, a CARMEN log, or the YAML of a map')
    .action(async (path: string, _options, command: Command) => {
      const { describeMap, isMapPath } = await import('./map')
      const { describeRecording } = await import('./recording')
      const describe = (await isMapPath(path)) ? describeMap : describeRecording
      await describe(path, command.optsWithGlobals<GlobalOptions>())
    })
}
