import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import type { z } from 'zod'

/** For the studio's own small files, where one that is absent or damaged only means a fresh start. */
export function readJson<T>(file: string, schema: z.ZodType<T>): T | null {
  try {
    return schema.parse(JSON.parse(readFileSync(file, 'utf8')))
  } catch {
    return null
  }
}

/** Synchronous, so that an edit is on disk before the page is told of it. */
export function writeJson(file: string, value: unknown): void {
  const partial = `${file}.${process.pid}.part`
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(partial, JSON.stringify(value))
  renameSync(partial, file)
}
