import Papa from 'papaparse'
import { computed, reactive, ref, watch, type Ref } from 'vue'
import { useShell } from '../../shell/store'
import { cellChanges, COLUMNS } from './columns'
import type { TagRow } from './rows'
import { useTags } from './store'

export interface Grid {
  row: number
  column: number
  /** The selection runs from `first` to `last`, and includes `row`. */
  first: number
  last: number
  selected: TagRow[]
  /** The text of the cell that is being edited. */
  draft: string | null
  go(row: number, column: number, extend?: boolean): void
  selectAll(): void
  edit(text?: string): void
  commit(): boolean
  cancel(): void
  clear(): void
  paste(text: string): Promise<void>
  copy(): string
}

/** A spreadsheet's cursor and edits over the rows that show. */
export function useGrid(rows: Readonly<Ref<TagRow[]>>): Grid {
  const tags = useTags()
  const shell = useShell()
  // By id, so that the cursor stays on its tag while rows come and go.
  const ends = reactive({ anchor: -1, cursor: -1 })
  const indexOf = (id: number): number => rows.value.findIndex((row) => row.id === id)
  const row = computed(() => Math.max(0, indexOf(ends.cursor)))
  const anchor = computed(() =>
    Math.min(indexOf(ends.anchor), indexOf(ends.cursor)) < 0 ? row.value : indexOf(ends.anchor),
  )
  const first = computed(() => Math.min(row.value, anchor.value))
  const last = computed(() => Math.max(row.value, anchor.value))
  const selected = computed(() => rows.value.slice(first.value, last.value + 1))
  const column = ref(0)
  const draft = ref<string | null>(null)
  watch(
    () => rows.value[row.value]?.id,
    () => (draft.value = null),
    { flush: 'sync' },
  )

  const clamp = (value: number, length: number): number => Math.max(0, Math.min(length - 1, value))

  function go(toRow: number, toColumn: number, extend = false): void {
    if (rows.value.length === 0) return
    const { id } = rows.value[clamp(toRow, rows.value.length)]
    Object.assign(ends, { anchor: extend ? rows.value[anchor.value].id : id, cursor: id })
    column.value = clamp(toColumn, COLUMNS.length)
  }

  function put(cells: string[][]): boolean {
    const filled = cells.length === 1 ? selected.value.map(() => cells[0]) : cells
    const changes = cellChanges(rows.value.slice(first.value), column.value, filled)
    if (typeof changes === 'string') shell.notify('warning', changes)
    else void tags.change(changes)
    return typeof changes !== 'string'
  }

  async function paste(text: string): Promise<void> {
    const { data } = Papa.parse<string[]>(text.replace(/\r?\n$/, ''), { delimiter: '\t' })
    if (data.length === 0) return
    const headed = data.length > 1 && /(^|[\t,;])"?(tag[ _]?)?id"?([\t,;]|$)/i.test(data[0].join('\t'))
    if (headed || !COLUMNS[column.value].read || rows.value.length === 0) await tags.paste(text)
    else put(data.map((line) => line.map((cell) => cell.replace(/^'(?=[=+@-])/, ''))))
  }

  return reactive({
    row,
    column,
    first,
    last,
    selected,
    draft,
    go,
    paste,
    selectAll: () => {
      go(rows.value.length, column.value)
      go(0, column.value, true)
    },
    edit: (text?: string) => {
      const { read, text: shown } = COLUMNS[column.value]
      if (!read || rows.value.length === 0) return
      go(row.value, column.value, true)
      draft.value = text ?? shown(rows.value[row.value])
    },
    commit: () => {
      if (draft.value !== null && !put([[draft.value]])) return false
      draft.value = null
      return true
    },
    cancel: () => void (draft.value = null),
    clear: () => void put([['']]),
    copy: () => {
      const cells = selected.value.map((each) => [COLUMNS[column.value].text(each).replace('−', '-')])
      return Papa.unparse(cells, { delimiter: '\t', escapeFormulae: !COLUMNS[column.value].numeric })
    },
  })
}
