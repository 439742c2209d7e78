/** A failure that the user can fix. Its message says what happened, where, and what to do next. */
export class UserError extends Error {
  override name = 'UserError'
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
