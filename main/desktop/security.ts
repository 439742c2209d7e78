import { app, protocol, session } from 'electron'
import { readPageFile, SECURITY_HEADERS } from '../host/pages'

// Under file:, the policy's 'self' would mean every file on the disk.
const SCHEME = 'wheelwright'
export const PAGE_URL = `${SCHEME}://studio/index.html`

/** Must run before the application is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }])
}

/** Serves the built page, and denies it everything else. */
export function lockDown(): void {
  protocol.handle(SCHEME, async (request) => {
    const file = await readPageFile(new URL(request.url).pathname.slice(1))
    if (!file) return new Response('Not found', { status: 404 })
    return new Response(new Uint8Array(file.body), {
      headers: { ...SECURITY_HEADERS, 'Content-Type': file.type },
    })
  })
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false))
  session.defaultSession.setPermissionCheckHandler(() => false)
  // Chromium would otherwise download dictionaries.
  session.defaultSession.setSpellCheckerLanguages([])
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
    contents.on('will-navigate', (event) => event.preventDefault())
    contents.on('will-attach-webview', (event) => event.preventDefault())
  })
}
