import { defineStore } from 'pinia'
import { computed, nextTick, ref, shallowRef, watch } from 'vue'
import type { TagFix, TagSolution } from '../../../main/estimation/tags/types'
import type { TagChange } from '../../../main/profile/tags/changes'
import type { OutputOf } from '../../../main/studio/studio'
import { call, messageOf, onEvent } from '../../lib/api'
import { count, fileName } from '../../../main/text/format'
import { useProfile, YAML_EXTENSIONS } from '../../shell/profile-store'
import { pickFiles } from '../../shell/prompts'
import { useSession } from '../../shell/session-store'
import { useShell } from '../../shell/store'
import type { Showing } from './rows'

export type TagsStep = 'data' | 'attribute' | 'mounts' | 'solve' | 'apply'

export const useTags = defineStore('tags', () => {
  const shell = useShell()
  const store = useProfile()
  const session = useSession()
  const step = ref<TagsStep>('data')
  const config = computed(() => store.profile.tags)
  /** Of the recording. Without one, the page follows the connected source. */
  const path = ref<string | null>(null)
  const recorded = shallowRef<OutputOf<'tags.solve'>>(null)
  const warnings = computed(() => recorded.value?.warnings ?? [])
  const live = shallowRef<TagSolution | null>(null)
  onEvent('tags', (event) => (live.value = event.solution))
  const solution = computed((): TagSolution | null =>
    path.value ? recorded.value : session.kind ? live.value : null,
  )
  const failure = ref<string | null>(null)
  const imported = shallowRef<{ name: string; count: number; notes: string[] }[]>([])
  const query = ref('')
  const showing = ref<Showing>('all')

  const wanted = computed(() => JSON.stringify([path.value, { ...config.value, robot: null }]))
  const solved = ref<string | null>(null)
  const solving = ref(false)
  /** Whether the solution is of the list as it is now. */
  const current = computed(() => Boolean(solution.value) && (!path.value || solved.value === wanted.value))

  /** One run at a time, always of the newest list, so that typing builds no queue. */
  async function solve(): Promise<void> {
    if (solving.value) return
    solving.value = true
    let asked: string | undefined
    while (path.value && asked !== wanted.value) {
      asked = wanted.value
      const file: string = path.value
      try {
        failure.value = null
        const result = await call('tags.solve', { path: file })
        if (!result) break
        if (file === path.value) [recorded.value, solved.value] = [result, asked]
      } catch (error) {
        failure.value = messageOf(error)
        recorded.value = solved.value = null
      }
    }
    solving.value = false
  }
  watch([wanted, () => shell.page], () => {
    if (shell.page === 'tags' && solved.value !== wanted.value) void solve()
  })
  // A lab lists hundreds of tags and uses a few.
  watch(
    () => Boolean(solution.value?.evidence.length),
    (seen) => (showing.value = seen ? 'seen' : 'all'),
  )

  const isSimulated = (file: string | null): boolean =>
    file ? fileName(file) === 'simulated-drive.mcap' : session.kind === 'simulator'
  const simulated = computed(() => isSimulated(path.value))

  async function choose(file: string | null): Promise<void> {
    if (isSimulated(file) && config.value.list.length === 0) await call('tags.useSimulated')
    recorded.value = solved.value = failure.value = null
    path.value = file
    void solve()
  }

  async function importFiles(paths: string[]): Promise<void> {
    shell.page = 'tags'
    for (const file of paths) {
      const result = { name: fileName(file), ...(await call('tags.import', { path: file })) }
      imported.value = [...imported.value.filter(({ name }) => name !== result.name), result].slice(-3)
      if (step.value !== 'data') report(result)
    }
  }

  function report(result: { count: number; notes: string[] }): void {
    shell.notify(
      result.notes.length ? 'warning' : 'good',
      [`Read ${count(result.count, 'tag')}.`, ...result.notes].join(' '),
    )
    showing.value = 'all'
  }

  async function pickLists(): Promise<void> {
    const extensions = [...YAML_EXTENSIONS, 'csv', 'tsv', 'txt']
    await importFiles(await pickFiles({ mode: 'openMany', title: 'Lists of tags', extensions }))
  }

  async function change(changes: TagChange[]): Promise<void> {
    if (changes.length) await call('tags.change', { changes })
  }

  function reveal(ids: number[]): void {
    step.value = 'attribute'
    showing.value = 'all'
    query.value = ids.join(', ')
    // After the wizard has focused its new step, so that the keys go to the row.
    if (ids.length) void nextTick(() => document.querySelector<HTMLElement>('[role=grid]')?.focus())
  }

  /** Those in the data first. A name that stands for another robot is left out. */
  const robots = computed(() => {
    const listed = config.value.list.flatMap((tag) => (tag.kind === 'robot' && tag.name) || [])
    const names = [
      ...(solution.value?.robots.map(({ name }) => name) ?? []),
      ...[...(solution.value?.robotNames ?? []), ...listed, ...Object.keys(config.value.mounts)].sort(),
      ...(config.value.robot ? [config.value.robot] : []),
    ]
    return [...new Set(names)].filter((name) => !Object.hasOwn(config.value.aliases, name))
  })

  return {
    step,
    config,
    path,
    solution,
    warnings,
    failure,
    imported,
    query,
    showing,
    solving,
    current,
    simulated,
    robots,
    solve,
    choose,
    importFiles,
    pickLists,
    change,
    reveal,
    paste: async (text: string) => report(await call('tags.paste', { text })),
    fix: (fix: TagFix) => call('tags.fix', fix),
  }
})
