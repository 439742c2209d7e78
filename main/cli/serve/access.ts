import { createHash, timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'

// Any port, because an SSH tunnel may have another one at the browser's end.
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d{1,5})?$/i

export type Admission = { refusal: string } | { path: string; query: URLSearchParams }

const digest = (text: string): Buffer => createHash('sha256').update(text).digest()

/**
 * Checks a request's Host, Origin and token. The token is in the query or, for the page's own files,
 * which refer to each other by relative paths, the first folder. A cookie would not do: browsers send
 * it to every port of the machine.
 */
export function admit({ headers, url = '' }: IncomingMessage, token: string): Admission {
  const { host = '', origin } = headers
  if (!LOOPBACK_HOST.test(host))
    return { refusal: 'Wheelwright answers only at localhost. From another computer, use an SSH tunnel.' }
  if (origin !== undefined && origin !== `http://${host}`)
    return { refusal: 'Wheelwright answers only its own page.' }

  const [, path, search] = /^([^?]*)(.*)$/s.exec(url)!
  const query = new URLSearchParams(search)
  const [, folder = '', ...rest] = path.split('/')
  const isToken = (text: string): boolean => timingSafeEqual(digest(text), digest(token))
  if (isToken(query.get('token') ?? '')) return { path, query }
  if (isToken(folder)) return { path: `/${rest.join('/')}`, query }
  return {
    refusal: 'The token is missing or out of date. Open the whole address that “wheelwright serve” printed.',
  }
}
