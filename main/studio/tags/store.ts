import { mkdir, rm, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { Document, isScalar, visit } from 'yaml'
import { UserError } from '../../errors'
import { placementOf } from '../../estimation/tags/mounts'
import type { SolvedTags } from '../../estimation/tags/solve'
import { fileError, isSameFile, writeFilesAtomic } from '../../io/files'
import { writeG2o } from '../../io/formats/g2o'
import { tumLine } from '../../io/formats/tum'

export interface WrittenTagResults {
  /** One for each of the result's robots, in their order. */
  trajectories: string[]
  yaml: string
  graph: string
}

/** Names come from messages. These stay in their folder on every system, and differ even where case does not count. */
function trajectoryFiles(names: string[]): string[] {
  const taken = new Set<string>()
  return names.map((name) => {
    const safe = [...name.replace(/[^\p{L}\p{N}_.-]|^[.-]/gu, '_')]
      .slice(0, 50)
      .join('')
      .replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '_$1')
    let stem = safe
    for (let number = 2; taken.has(stem.toLowerCase()); number++) stem = `${safe}-${number}`
    taken.add(stem.toLowerCase())
    return `${stem}.tum`
  })
}

function yamlOf({ fixed, robots }: SolvedTags, files: string[]): string {
  const round = (values: number[]): number[] => values.map((value) => Number(value.toFixed(6)) || 0)
  const document = new Document({
    fixed: fixed.map(({ pose, ...rest }) => {
      const { xyz, rpy } = placementOf(pose)
      return { ...rest, pose: { xyz: round(xyz), rpy: round(rpy) } }
    }),
    robots: robots.map(({ name, poses }, i) => ({ name, trajectory: files[i], poses: poses.length })),
  })
  document.commentBefore = ' Poses in the map frame, in metres and radians.'
  visit(document, { Seq: (_, list) => void (list.flow = list.items.every(isScalar)) })
  return document.toString({ flowCollectionPadding: false })
}

/** Writes <robot>.tum, poses.yaml and graph.g2o: all of them or none, and never over one of `inputs`. */
export async function writeTagResults(
  folder: string,
  result: SolvedTags,
  inputs: string[] = [],
): Promise<WrittenTagResults> {
  const names = trajectoryFiles(result.robots.map(({ name }) => name))
  const trajectories = names.map((name) => join(folder, name))
  const [yaml, graph] = [join(folder, 'poses.yaml'), join(folder, 'graph.g2o')]
  const files = [
    ...result.robots.map(({ stamps, poses }, robot) => ({
      path: trajectories[robot],
      data: poses.map((pose, i) => tumLine(stamps[i], pose)).join(''),
    })),
    { path: yaml, data: yamlOf(result, names) },
    { path: graph, data: writeG2o({ dimension: 3, graph: result.graph }) },
  ]
  for (const { path } of files)
    for (const input of inputs)
      if (await isSameFile(input, path))
        throw new UserError(`${path} is one of the inputs. Write to another folder.`)
  if ((await stat(folder).catch(() => null))?.isDirectory() === false)
    throw new UserError(`Cannot write into ${folder}: it is a file. Name a folder.`)
  const created = await mkdir(folder, { recursive: true }).catch((error) =>
    Promise.reject(fileError(error, 'write', folder)),
  )
  try {
    await writeFilesAtomic(files)
  } catch (error) {
    if (created) await rm(created, { recursive: true, force: true })
    throw error
  }
  return { trajectories, yaml, graph }
}
