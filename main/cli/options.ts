import { InvalidArgumentError } from 'commander'

/** The flags that every command takes. */
export interface GlobalOptions {
  profile?: string
  json?: boolean
}

export function positiveNumber(text: string): number {
  const value = Number(text)
  if (value > 0 && Number.isFinite(value)) return value
  throw new InvalidArgumentError('Expected a number above zero, with a decimal point and no unit.')
}
