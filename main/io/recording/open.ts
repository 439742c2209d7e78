import { existsSync, realpathSync } from 'node:fs'
import { stat } from 'node:fs/promises'
import { messageOf, UserError } from '../../errors'
import { fileError } from '../files'
import { messageKind } from '../ros/decode'
import { openBag } from './bag'
import { ByteFile } from './byte-file'
import { openCarmen } from './carmen'
import { expandFile, loadCodecs } from './compression'
import { openDb3 } from './db3'
import { contentOf, HEAD_BYTES, readHead, rosbag2Files } from './locate'
import { openMcap } from './mcap'
import { decoderOf, readBlocks } from './merge'
import type { Channel, Part } from './part'
import type { RecordedTopic, Recording } from './types'

const MOST_WARNINGS = 10

function notARecording(path: string, head: Buffer): UserError {
  const reason =
    head.length === 0
      ? 'it is empty. Check that it was recorded and copied whole'
      : head.toString('latin1').startsWith('#ROS')
        ? 'it is not a bag of version 2.0. Convert it with "rosbag fix"'
        : 'it is not a recording. Name an .mcap, .db3 or .bag file, a rosbag2 folder or a CARMEN log'
  return new UserError(`Cannot read ${path}: ${reason}.`)
}

/** Whatever it opens, it leaves in `cleanups`. */
async function openPart(path: string, warnings: string[], cleanups: (() => void)[]): Promise<Part> {
  const kept = (file: ByteFile): ByteFile => {
    cleanups.unshift(() => file.close())
    return file
  }
  try {
    let head = await readHead(path)
    let file = kept(new ByteFile(path))
    if (contentOf(head) === 'zstd') {
      const expanded = await expandFile(file, warnings)
      cleanups.push(expanded.remove)
      file = kept(expanded.file)
      head = file.read(0, HEAD_BYTES)
      if (head.length === 0) throw new Error('its compressed data is damaged or cut short')
    }
    const content = contentOf(head)
    if (content === 'mcap') return await openMcap(file)
    if (content === 'bag') return await openBag(file)
    if (content !== 'db3') throw notARecording(path, head)
    const log = `${realpathSync(path)}-wal`
    return await openDb3(file, existsSync(log) ? kept(new ByteFile(log)) : null)
  } catch (error) {
    if (error instanceof UserError || (error as NodeJS.ErrnoException).syscall)
      throw fileError(error, 'read', path)
    throw new UserError(
      `Cannot read ${path}: ${messageOf(error)}. Check that it is a recording and was copied whole.`,
      { cause: error },
    )
  }
}

function topicsOf(channels: Channel[]): RecordedTopic[] {
  const topics = new Map<string, RecordedTopic>()
  for (const channel of channels) {
    const { topic: name, type, count } = channel
    const key = `${name} ${type}`
    const topic = topics.get(key) ?? { name, type, kind: decoderOf(channel) && messageKind(type), count: 0 }
    topics.set(key, { ...topic, count: topic.count + count })
  }
  return [...topics.values()].sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name))
}

async function openFiles(path: string, files: string[], warnings: string[]): Promise<Recording> {
  await loadCodecs()
  const cleanups: (() => void)[] = []
  const close = async (): Promise<void> => cleanups.splice(0).forEach((cleanup) => cleanup())
  const parts: Part[] = []
  const failures: unknown[] = []
  for (const file of files)
    await openPart(file, warnings, cleanups).then(
      (part) => parts.push(part),
      (error) => failures.push(error),
    )
  if (parts.length === 0) {
    await close()
    throw failures[0]
  }
  const channels = parts.flatMap((part) => part.channels)
  const blocks = parts.flatMap((part) => part.blocks).sort((a, b) => a.start - b.start)
  return {
    path,
    format: files[0] === path || parts[0].format === 'ros1' ? parts[0].format : 'rosbag2',
    start: blocks[0]?.start ?? 0,
    end: blocks.reduce((end, block) => Math.max(end, block.end), blocks[0]?.start ?? 0),
    topics: topicsOf(channels),
    warnings: [...warnings, ...failures.map(messageOf), ...parts.flatMap((part) => part.warnings)],
    read: (options = {}) => readBlocks(blocks, channels, options),
    close,
  }
}

async function openByContent(path: string): Promise<Recording> {
  const warnings: string[] = []
  if ((await stat(path)).isDirectory())
    return openFiles(path, await rosbag2Files(path, true, warnings), warnings)
  const head = await readHead(path)
  const content = contentOf(head)
  if (content === 'carmen') return openCarmen(path, head)
  return openFiles(
    path,
    content === 'metadata' ? await rosbag2Files(path, false, warnings) : [path],
    warnings,
  )
}

/** Opens a recording of any format, told by its content. Nothing is written beside it. */
export async function openRecording(path: string): Promise<Recording> {
  const recording = await openByContent(path).catch((error) => Promise.reject(fileError(error, 'read', path)))
  const more = recording.warnings.splice(MOST_WARNINGS).length
  if (more > 0) recording.warnings.push(`There are ${more} more warnings about ${path}.`)
  return recording
}

/** Looks only at a file's first bytes or a folder's list of files. False for what cannot be read. */
export async function isRecording(path: string): Promise<boolean> {
  try {
    if ((await stat(path)).isDirectory()) return (await rosbag2Files(path, true, [])).length > 0
    return contentOf(await readHead(path)) !== null
  } catch {
    return false
  }
}
