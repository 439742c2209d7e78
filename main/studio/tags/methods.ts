import { z } from 'zod'
import { UserError } from '../../errors'
import { LIMITS } from '../../limits'
import type { TagEntry } from '../../estimation/tags/config'
import { DEFAULT_MOUNTS } from '../../estimation/tags/mounts'
import type { TagSolution } from '../../estimation/tags/types'
import { isSameFile, writeFileAtomic } from '../../io/files'
import { readYamlText } from '../../io/formats/yaml'
import { SIMULATED_TAGS } from '../../io/simulator/tags'
import { changeTags, fixEdits, listEdits, solutionEdits, tagChange } from '../../profile/tags/changes'
import { someTags, TAG_FORMATS } from '../../profile/tags/entries'
import { exportTags } from '../../profile/tags/export'
import { importTags, mergeTags } from '../../profile/tags/import'
import type { StudioContext } from '../context'
import { filePath, method, noInput } from '../method'
import type { Studio } from '../studio'
import type { RecordedTags } from './solve'
import { writeTagResults } from './store'

const ids = z.array(tagChange.shape.id).min(1)
const name = z.string().min(1)
const fix = z.discriminatedUnion('type', [
  z.object({ type: z.literal('list'), ids, kind: z.enum(['robot', 'floor']), name: name.optional() }),
  z.object({ type: z.literal('alias'), from: name, to: name }),
  z.object({ type: z.literal('unlist'), ids }),
])

export function tagMethods({ document, jobs }: StudioContext, subscribe: Studio['subscribe']) {
  const config = () => document.profile().tags
  const keyOf = (path: string) => JSON.stringify([path, { ...config(), robot: null }])
  let latest: { key: string; result: RecordedTags } | null = null
  let live: TagSolution | null = null
  subscribe((event) => event.type === 'tags' && (live = event.solution))

  function solved(path: string): RecordedTags {
    if (latest?.key === keyOf(path)) return latest.result
    throw new UserError('The recording has not been solved with these settings. Solve it first.')
  }

  function setList(label: string, list: TagEntry[]): void {
    document.edit(label, listEdits(list))
  }

  function take(label: string, text: string, fileName: string) {
    const { tags, notes } = importTags(text, fileName, config().list)
    setList(`${label} ${someTags(tags)}`, mergeTags(config().list, tags))
    return { count: tags.length, notes }
  }

  return {
    'tags.import': method(z.object({ path: filePath }), async ({ path }) =>
      take('import', await readYamlText(path), path),
    ),
    'tags.paste': method(z.object({ text: z.string().max(LIMITS.yamlBytes) }), ({ text }) =>
      take('paste', text, 'The pasted text'),
    ),
    /** Gives what the format cannot hold. Without a path, nothing is written. */
    'tags.export': method(
      z.object({ format: z.enum(TAG_FORMATS), path: filePath.optional() }),
      async ({ format, path }) => {
        const { text, notes } = exportTags(config().list, format)
        const own = document.state().path
        if (path && own && (await isSameFile(own, path)))
          throw new UserError(`${path} is this profile. Choose another name.`)
        if (path) await writeFileAtomic(path, text)
        return notes
      },
    ),
    'tags.change': method(z.object({ changes: z.array(tagChange).min(1) }), ({ changes }) =>
      setList(`change ${someTags(changes)}`, changeTags(config().list, changes)),
    ),
    'tags.fix': method(fix, (input) => {
      const label =
        input.type === 'alias'
          ? 'join two names'
          : `${input.type === 'list' ? 'list' : 'remove'} ${someTags(input.ids.map((id) => ({ id })))}`
      document.edit(label, fixEdits(config(), input))
    }),
    'tags.useSimulated': method(noInput, () =>
      document.edit('use the simulated lab’s tags', [
        ...listEdits(SIMULATED_TAGS.list),
        { path: ['tags', 'robot'], value: SIMULATED_TAGS.robot },
      ]),
    ),
    'tags.defaultMounts': method(noInput, () => DEFAULT_MOUNTS),

    'tags.solve': method(z.object({ path: filePath }), async ({ path }) => {
      const key = keyOf(path)
      const result = await jobs.run('tags', { profile: document.profile(), path })
      if (!result) return null
      latest = { key, result }
      // The graph is large, and the page has no use for it.
      return { ...result, graph: undefined }
    }),
    'tags.apply': method(
      z.object({ path: filePath.nullable(), robot: name.nullable(), placeTags: z.boolean() }),
      (choices) => {
        const solution = choices.path === null ? live : solved(choices.path)
        if (!solution?.fixed.length)
          throw new UserError('Nothing is on the map yet, so there is nothing to apply.')
        document.edit(
          'apply the solved tags',
          solutionEdits(document.profile(), solution, choices, new Date()),
        )
      },
    ),
    'tags.store': method(z.object({ path: filePath, folder: filePath }), ({ path, folder }) =>
      writeTagResults(folder, solved(path), [path, document.state().path ?? path]),
    ),
  }
}
