import { type Command, InvalidArgumentError } from 'commander'
import { pathsToOpen } from '../launch/paths'
import type { ServeOptions } from './serve'

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('Expected a whole number from 0 to 65535.')
  return Number(text)
}

export function registerServe(program: Command): void {
  program
    .command('serve')
    .description('show the studio in a browser')
    .argument('[file...]', 'files to open')
    .option('--port <n>', 'port on this computer; 0 takes a free one', parsePort, 0)
    .option('--no-open', 'do not start a browser')
    .action(async (files: string[], _options, command: Command) => {
      const options = command.optsWithGlobals<ServeOptions & { profile?: string }>()
      const paths = pathsToOpen(options.profile, files)
      const { serve } = await import('./serve')
      await serve(paths, options)
    })
}
