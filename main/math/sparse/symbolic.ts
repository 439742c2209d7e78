import { minimumDegreeOrder } from './order'

/** Where a symmetric matrix has blocks off its diagonal. A pair may repeat; one with a −1 is unused. */
export interface Pattern {
  size: number
  first: Int32Array
  second: Int32Array
}

/** Neighbouring columns of the factor that share their rows, and are stored as one dense panel. */
export interface Supernode {
  firstColumn: number
  columns: number
  /** Ascending, beginning with the columns themselves. */
  rows: Int32Array
  /** How many blocks the panels before it hold. */
  offset: number
}

/** The shape of a Cholesky factor, in blocks. It serves every matrix of one pattern, at any block size. */
export interface Symbolic {
  pattern: Pattern
  /** Each node's column in the factor. */
  columnOf: Int32Array
  supernodes: Supernode[]
  supernodeOf: Int32Array
  blocks: number
  /** Products of two blocks in one factorisation. */
  products: number
}

function neighboursOf({ size, first, second }: Pattern): number[][] {
  const neighbours = Array.from({ length: size }, (): number[] => [])
  for (let pair = 0; pair < first.length; pair++) {
    if (first[pair] < 0 || second[pair] < 0) continue
    neighbours[first[pair]].push(second[pair])
    neighbours[second[pair]].push(first[pair])
  }
  // Turning the lists round sorts them, and brings repeats together.
  const sorted = neighbours.map((): number[] => [])
  for (let node = 0; node < size; node++)
    for (const other of neighbours[node]) if (sorted[other].at(-1) !== node) sorted[other].push(node)
  return sorted
}

export function analyse(pattern: Pattern): Symbolic {
  const { size } = pattern
  const neighbours = neighboursOf(pattern)
  const order = minimumDegreeOrder(neighbours)
  const columnOf = new Int32Array(size)
  order.forEach((node, column) => (columnOf[node] = column))

  const supernodes: Supernode[] = []
  const supernodeOf = new Int32Array(size)
  const children = order.map((): Supernode[] => [])
  const heldBy = new Int32Array(size).fill(-1)
  let blocks = 0
  let products = 0
  const found = new Int32Array(size)
  let count = 0

  /**
   * A column has the rows of the matrix, and those of its children in the elimination tree. The first column
   * of a supernode collects them. A later one may bring no new ones, and gets false if it does.
   */
  function join(column: number, first: number): boolean {
    for (const node of neighbours[order[column]])
      if (columnOf[node] > column && !hold(columnOf[node], column, first)) return false
    for (const { rows, columns } of children[column])
      for (let i = columns; i < rows.length; i++) if (!hold(rows[i], column, first)) return false
    return hold(column, column, first)
  }

  function hold(row: number, column: number, first: number): boolean {
    if (heldBy[row] === first) return true
    if (column !== first) return false
    heldBy[row] = first
    found[count++] = row
    return true
  }

  for (let column = 0; column < size; count = 0) {
    const firstColumn = column
    while (column < size && join(column, firstColumn)) supernodeOf[column++] = supernodes.length
    const rows = found.slice(0, count).sort()
    const columns = column - firstColumn
    const supernode = { firstColumn, columns, rows, offset: blocks }
    supernodes.push(supernode)
    if (rows.length > columns) children[rows[columns]].push(supernode)
    blocks += rows.length * columns
    for (let i = 0; i < columns; i++) products += (rows.length - i) ** 2 / 2
  }
  return { pattern, columnOf, supernodes, supernodeOf, blocks, products }
}
