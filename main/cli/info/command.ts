import type { Command } from 'commander'
import type { GlobalOptions } from '../options'

export function registerInfo(program: Command): void {
  program
    .command('info')
    .description("list a recording's topics, message counts and duration")
    .argument('<recording>', 'an .mcap, .db3 or .bag file, a rosbag2 folder, or a CARMEN log')
    .action(async (path: string, _options, command: Command) => {
      const { describeRecording } = await import('./recording')
      await describeRecording(path, command.optsWithGlobals<GlobalOptions>())
    })
}
