import { existsSync } from 'node:fs'
import { readdir, realpath, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { UserError } from '../../errors'
import { fileError } from '../../io/files'
import { isRecording } from '../../io/recording/open'
import { warn } from '../output'

interface Input {
  kind: 'file' | 'recording'
  path: string
}

const TABLE = /\.[ct]sv$/i

async function inputsAt(path: string): Promise<Input[]> {
  const status = await stat(path)
  if (!status.isDirectory()) {
    // A look at a pipe would use up its first bytes.
    const told = status.isFile() && !TABLE.test(path) && (await isRecording(path))
    return [{ kind: told || /\.(mcap|db3|bag)$/i.test(path) ? 'recording' : 'file', path }]
  }
  const tables =
    existsSync(join(path, 'metadata.yaml')) && (await isRecording(path)) ? [] : await tablesUnder(path)
  if (tables.length) return tables.map((table) => ({ kind: 'file', path: table }))
  if (await isRecording(path)) return [{ kind: 'recording', path }]
  throw new UserError(`${path} holds no .csv or .tsv file, and is no recording. Name the files themselves.`)
}

/** Every run table and recording named, directly or through a folder, once. */
export async function findInputs(inputs: string[]): Promise<Input[]> {
  const files = new Map<string, Input>()
  for (const input of inputs) {
    try {
      for (const file of await inputsAt(input)) {
        // A pipe has no real path.
        const identity = await realpath(file.path).catch(() => file.path)
        // The same run twice would narrow the intervals without adding evidence.
        if (files.has(identity)) warn(`${file.path} is given twice, and is used once.`)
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
    else if (TABLE.test(entry.name)) files.push(path)
  }
  return files
}
