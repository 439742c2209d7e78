import { basename } from 'node:path'
import { yamlError, type YamlFile, type YamlPath } from '../../io/formats/yaml'

/** Puts the file's name and a value's line before a sentence. Without a file, the sentence stands alone. */
export function placed(file: YamlFile | null, path: YamlPath, sentence: string): string {
  return file ? yamlError({ ...file, fileName: basename(file.fileName) }, path, sentence).message : sentence
}

export const listed = (words: string[]): string => new Intl.ListFormat('en-GB').format(words)
