import type { Command } from 'commander'

export function registerFuse(program: Command): void {
  program.command('fuse')
}
