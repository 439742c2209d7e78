import { readdir, realpath, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { UserError } from '../../errors'
import { fileError } from '../../io/files'
import { warn } from '../output'

/** Every run table named, directly or through a folder, once. */
export async function findRunTables(inputs: string[]): Promise<string[]> {
  const files = new Map<string, string>()
  for (const input of inputs) {
    try {
      const found = (await stat(input)).isDirectory() ? await tablesUnder(input) : [input]
      if (!found.length)
        throw new UserError(`${input} holds no .csv or .tsv file. Name the run tables themselves.`)
      for (const file of found) {
        // A pipe has no real path.
        const identity = await realpath(file).catch(() => file)
        // The same run twice would narrow the intervals without adding evidence.
        if (files.has(identity)) warn(`${file} is given twice, and is used once.`)
        else files.set(identity, file)
      }
    } catch (error) {
      throw fileError(error, 'read', input)
    }
  }
  return [...files.values()]
}

async function tablesUnder(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true })
  entries.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
  const files: string[] = []
  // Hidden files and the lock files of spreadsheets are not runs.
  for (const entry of entries.filter(({ name }) => !/^(\.|~\$)/.test(name))) {
    const path = join(folder, entry.name)
    if (entry.isDirectory()) files.push(...(await tablesUnder(path)))
    else if (/\.[ct]sv$/i.test(entry.name)) files.push(path)
  }
  return files
}
