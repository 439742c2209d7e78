import { existsSync, readFileSync } from 'node:fs'
import { tagsSchema } from '../../main/estimation/tags/config'
import { median } from '../../main/math/statistics'
import { importTags, mergeTags } from '../../main/profile/tags/import'
import { solveRecordingTags } from '../../main/studio/tags/solve'
import { distancesToPublished, solveSimulated } from '../support/tag-lab'
import { printTable, type Row } from './table'

const DATA = '../shared/data/tags'
const cm = (metres: number) => (100 * metres).toFixed(2)

async function autolab(aliases: Record<string, string>, title: string): Promise<Row[]> {
  if (!existsSync(DATA)) return [{ measure: title, value: `skipped: needs ${DATA}` }]
  const read = (name: string) => importTags(readFileSync(`${DATA}/${name}`, 'utf8'), name).tags
  const tags = tagsSchema.parse({
    list: mergeTags(read('apriltagsDB.yaml'), read('linus_loop.yaml')),
    aliases,
  })
  const start = process.cpuUsage()
  const { robots } = await solveRecordingTags({ profile: { tags }, path: `${DATA}/autolab.bag` })
  const { user, system } = process.cpuUsage(start)
  const rows = robots.map((robot): Row => {
    const published = `${DATA}/trajectory_${robot.name.replace('autobot01', 'autobot18')}.yaml`
    const distance = median(distancesToPublished(robot, published))
    const target = robot.name === 'autobot18' && { target: '< 3', met: distance < 0.03 }
    return { measure: `${title}, ${robot.name}: median cm`, value: cm(distance), ...target }
  })
  return [...rows, { measure: `${title}: CPU s`, value: ((user + system) / 1e6).toFixed(1) }]
}

function simulated(seed: number): Row {
  const [clean, dirty] = [0, 0.1].map((share) => solveSimulated(seed, 90, share).error)
  const measure = `Seed ${seed}, 90 s: RMS cm, clean and with 10% false`
  return { measure, value: `${cm(clean)}, ${cm(dirty)}`, target: 'less than double', met: dirty < 2 * clean }
}

async function main() {
  printTable('Tags in a real lab', [
    ...(await autolab({}, 'No alias')),
    ...(await autolab({ autobot01: 'autobot18' }, 'Alias')),
  ])
  printTable('Tags in the simulator', [1, 2, 3].map(simulated))
}
void main()
