import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'

/** The content security policy is in index.html; these are what a meta tag cannot say. */
export const SECURITY_HEADERS = {
  'Content-Security-Policy': "frame-ancestors 'none'; object-src 'none'",
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
}

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
}

// The build writes nothing else, and no name of this form can leave its folder.
const BUILT_FILE = /^(index\.html|assets\/[\w-][\w.-]*)$/

/** A file of the built renderer, or null where there is none of that name. */
export async function readPageFile(name: string): Promise<{ body: Buffer; type: string } | null> {
  if (!BUILT_FILE.test(name)) return null
  const body = await readFile(join(__dirname, '../renderer', name)).catch(() => null)
  return body && { body, type: MEDIA_TYPES[extname(name)] ?? 'application/octet-stream' }
}
