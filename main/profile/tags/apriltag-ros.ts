import { Document, isMap, isSeq, visit } from 'yaml'
import { z } from 'zod'
import type { TagEntry } from '../../estimation/tags/config'
import type { RosNode } from '../../io/formats/ros-parameters'
import { validateYaml, yamlError, type YamlFile, type YamlPath } from '../../io/formats/yaml'
import { float } from '../../io/formats/yaml-edit'
import { label, length, list as listOf } from '../values'
import {
  commonest,
  DEFAULT_FAMILY,
  familyOf,
  lost,
  noteOn,
  type ReadTags,
  shortFamily,
  standInSize,
  type WrittenTags,
} from './entries'

const id = z.number().int().min(0)
const member = z.object({ id, size: length, name: label.optional() })
const ros1 = z.object({
  standalone_tags: listOf(member),
  tag_bundles: listOf(z.object({ layout: listOf(member) })),
})

export function readRos1(file: YamlFile): ReadTags {
  const { standalone_tags, tag_bundles } = validateYaml(file, ros1)
  const row = ({ id, size, name }: z.output<typeof member>, path: YamlPath): ReadTags['rows'][number] => ({
    tag: { id, size, frame: name },
    fail: (problem) => yamlError(file, path, problem),
  })
  const bundled = tag_bundles.flatMap(({ layout }, bundle) =>
    layout.map(({ id, size }, index) => row({ id, size }, ['tag_bundles', bundle, 'layout', index])),
  )
  return {
    rows: [...standalone_tags.map((tag, index) => row(tag, ['standalone_tags', index])), ...bundled],
    notes: noteOn(
      bundled.map(({ tag }) => tag),
      (which) => `A bundle's layout is not a place on the map, so no pose was taken for ${which}.`,
    ),
  }
}

export function readRos2(file: YamlFile, { parameters, path }: RosNode): ReadTags {
  const pathOf = (name: string): YamlPath => parameters.get(name)?.path ?? path
  const read = <Schema extends z.ZodType>(name: string, schema: Schema): z.output<Schema> | undefined =>
    parameters.has(name) ? validateYaml(file, schema, pathOf(name)) : undefined
  const ids = read('tag.ids', listOf(id)) ?? []
  function perTag<Value>(name: string, item: z.ZodType<Value>): Value[] {
    const values = read(name, listOf(item)) ?? []
    if (values.length === 0 || values.length === ids.length) return values
    throw yamlError(
      file,
      pathOf(name),
      `${name} has ${values.length} values and tag.ids has ${ids.length}. Give one for each id.`,
    )
  }
  const [frames, sizes] = [perTag('tag.frames', label), perTag('tag.sizes', length)]
  const family = familyOf(read('family', z.string()) ?? DEFAULT_FAMILY)
  const size = read('size', length)
  return {
    rows: ids.map((id, index) => ({
      tag: {
        id,
        family,
        size: sizes[index] ?? size,
        frame: frames[index] === `${family}:${id}` ? undefined : frames[index],
      },
      fail: (problem) => yamlError(file, [...pathOf('tag.ids'), index], problem),
    })),
    notes: [],
  }
}

/** One line for each tag, and for each list of plain values. */
function print(content: object): string {
  const document = new Document(content, { compat: 'yaml-1.1' })
  visit(document, {
    Collection(key, node) {
      node.flow = isSeq(node) ? !node.items.some(isMap) : typeof key === 'number'
    },
  })
  return document.toString({ lineWidth: 0, flowCollectionPadding: false })
}

export function writeRos1(list: TagEntry[]): WrittenTags {
  const standIn = standInSize(list)
  const tags = list.map(({ id, size, frame }) => ({ id, size: float(size ?? standIn.size), name: frame }))
  return {
    text: print({ standalone_tags: tags, tag_bundles: [] }),
    notes: [...standIn.notes, ...lost(list, ['family', 'kind', 'name', 'pose'])],
  }
}

export function writeRos2(list: TagEntry[]): WrittenTags {
  const family = commonest(list.map((tag) => tag.family)) ?? DEFAULT_FAMILY
  const kept = list.filter((tag) => tag.family === family)
  const standIn = standInSize(kept)
  const tag = {
    ids: kept.map(({ id }) => id),
    frames: kept.map(({ id, frame }) => frame ?? `${family}:${id}`),
    sizes: kept.map(({ size }) => float(size ?? standIn.size)),
  }
  return {
    text: print({
      '/**': { ros__parameters: { family: shortFamily(family), size: float(standIn.size), tag } },
    }),
    notes: [
      ...noteOn(
        list.filter((each) => each.family !== family),
        (which) => `One node detects one family, here ${family}. Left out: ${which}.`,
      ),
      ...standIn.notes,
      ...lost(kept, ['kind', 'name', 'pose']),
    ],
  }
}
