import type { Command } from 'commander'

export function registerReport(program: Command): void {
  program.command('report')
}
