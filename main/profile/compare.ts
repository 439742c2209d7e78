import { isDeepStrictEqual } from 'node:util'
import { isRecord, pathText, type YamlPath } from '../io/formats/yaml'
import type { Profile } from './schema'

export interface ProfileDifference {
  path: string
  a: unknown
  b: unknown
}

/** Every setting in which two profiles differ. A list that differs is one entry. */
export function compareProfiles(a: Profile, b: Profile): ProfileDifference[] {
  return differences([], a, b)
}

function differences(path: YamlPath, a: unknown, b: unknown): ProfileDifference[] {
  if (isRecord(a) && isRecord(b)) {
    return Object.keys({ ...a, ...b }).flatMap((key) => differences([...path, key], a[key], b[key]))
  }
  return isDeepStrictEqual(a, b) ? [] : [{ path: pathText(path), a, b }]
}
