import { type Command, InvalidArgumentError } from 'commander'
import type { GlobalOptions } from '../options'

type Alias = [from: string, to: string]

export interface TagsOptions extends GlobalOptions {
  attribution?: string
  tagMap?: string
  alias?: Alias[]
  out: string
}

function alias(text: string, earlier: Alias[] = []): Alias[] {
  const names = text.split('=').map((name) => name.trim().replace(/^\//, ''))
  if (names.length !== 2 || names.includes(''))
    throw new InvalidArgumentError('Expected two names as OLD=NEW, such as autobot01=autobot18.')
  return [...earlier, names as Alias]
}

export function registerTags(program: Command): void {
  program
    .command('tags')
    .description("find robots' trajectories and cameras' poses from sightings of AprilTags")
    .argument('<recording>', 'a recording')
    .option('--attribution <file>', 'what each tag is: apriltagsDB.yaml, an apriltag_ros file or CSV')
    .option('--tag-map <file>', 'the surveyed tags: a Duckietown map or CSV')
    .option('--alias <old=new>', 'joins two names of one robot; repeatable', alias)
    .requiredOption('--out <folder>', 'where to write <robot>.tum, poses.yaml and graph.g2o')
    .action(async (recording: string, _options, command: Command) => {
      const { tags } = await import('./tags')
      await tags(recording, command.optsWithGlobals<TagsOptions>())
    })
}
