import { parse } from 'yaml'
import { editProfile, newProfile } from '../../main/profile/store'
import { changeTags, listEdits } from '../../main/profile/tags/changes'
import { cpuSeconds, printTable } from './table'

for (const length of [600, 2000]) {
  const list = Array.from({ length }, (_, id) => ({
    id,
    family: 'tag36h11',
    size: 0.065,
    kind: 'sign',
    name: 'stop',
  }))
  const document = editProfile(newProfile(), listEdits(list))
  const time = (work) => `${(cpuSeconds(work) * 1000).toFixed(0)} ms`
  const edit = (tags) =>
    time(() =>
      editProfile(
        document,
        listEdits(
          changeTags(
            list,
            tags.map(({ id }) => ({ id, name: 'yield' })),
          ),
        ),
      ),
    )
  const target = `one parse of the profile: ${time(() => parse(document.text))}`
  printTable(`Editing a list of ${length} tags, in CPU time`, [
    { measure: 'Rename one tag', value: edit([list[300]]), target },
    { measure: 'Rename them all', value: edit(list), target },
    { measure: 'Lines of the profile', value: `${document.text.split('\n').length}` },
  ])
}
