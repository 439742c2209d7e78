import type { Command } from 'commander'

export function registerInfo(program: Command): void {
  program.command('info')
}
