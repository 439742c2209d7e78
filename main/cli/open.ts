import { existsSync } from 'node:fs'
import type { Command } from 'commander'
import { UserError } from '../errors'
import { pathsToOpen } from './launch/paths'

/** Whatever names no command lands here, so a mistyped command must be told from a file. */
function refuseMistakes(words: string[], program: Command): void {
  const [first] = words
  if (first !== undefined && /^\w[\w-]*$/.test(first) && !existsSync(first)) {
    const commands = program.commands.map((command) => command.name()).join(', ')
    throw new UserError(`There is no command or file “${first}”. The commands are: ${commands}.`)
  }
  const option = words.find((word) => word.startsWith('-') && !existsSync(word))
  if (option) throw new UserError(`There is no option ${option} here. See “wheelwright --help”.`)
}

export function registerOpen(program: Command): void {
  program
    .command('open', { isDefault: true })
    .description('open the studio (the default command)')
    .argument('[file...]', 'files to open')
    // In `wheelwright calibrat --out x` the fault to name is the command, not the option.
    .allowUnknownOption()
    .action(async (files: string[], _options, command: Command) => {
      refuseMistakes(files, program)
      const { profile, json } = command.optsWithGlobals()
      const paths = pathsToOpen(profile, files)
      const { runDesktop } = await import('./launch/desktop')
      const failure = await runDesktop(paths)
      if (!failure) return
      console.error(`${failure.obstacle}, so the studio is served for a browser instead.`)
      const { serve } = await import('./serve/serve')
      await serve(paths, { port: 0, open: true, json })
    })
}
