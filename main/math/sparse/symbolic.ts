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
  first.forEach((a, pair) => {
    const b = second[pair]
    if (a < 0 || b < 0) return
    neighbours[a].push(b)
    neighbours[b].push(a)
  })
  const seenBy = new Int32Array(size).fill(-1)
  return neighbours.map((list, node) =>
    list
      .filter((other) => {
        const isNew = seenBy[other] !== node
        seenBy[other] = node
        return isNew
      })
      .sort((a, b) => a - b),
  )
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
  for (let column = 0; column < size;) {
    const firstColumn = column
    const found: number[] = []
    const isHeld = (row: number): boolean => heldBy[row] === firstColumn
    // A column has the rows of the matrix, and those of its children in the elimination tree.
    const missingFrom = (at: number): number[] => {
      const missing: number[] = []
      for (const node of neighbours[order[at]])
        if (columnOf[node] > at && !isHeld(columnOf[node])) missing.push(columnOf[node])
      for (const { rows, columns } of children[at])
        for (let i = columns; i < rows.length; i++) if (!isHeld(rows[i])) missing.push(rows[i])
      return missing
    }
    for (const row of [column, ...missingFrom(column)]) {
      if (!isHeld(row)) found.push(row)
      heldBy[row] = firstColumn
    }
    do supernodeOf[column++] = supernodes.length
    while (column < size && isHeld(column) && missingFrom(column).length === 0)
    const rows = new Int32Array(found).sort()
    const columns = column - firstColumn
    const supernode = { firstColumn, columns, rows, offset: blocks }
    supernodes.push(supernode)
    if (rows.length > columns) children[rows[columns]].push(supernode)
    blocks += rows.length * columns
    for (let i = 0; i < columns; i++) products += (rows.length - i) ** 2 / 2
  }
  return { pattern, columnOf, supernodes, supernodeOf, blocks, products }
}
