/** Nodes by degree, in doubly linked lists. */
class DegreeQueue {
  private readonly head: Int32Array
  private readonly next: Int32Array
  private readonly previous: Int32Array
  private lowest = 0
  readonly degree: Int32Array

  constructor(size: number) {
    this.head = new Int32Array(size + 1).fill(-1)
    this.next = new Int32Array(size)
    this.previous = new Int32Array(size)
    this.degree = new Int32Array(size)
  }

  add(node: number, degree: number): void {
    const first = this.head[degree]
    this.degree[node] = degree
    this.next[node] = first
    this.previous[node] = -1
    if (first >= 0) this.previous[first] = node
    this.head[degree] = node
    if (degree < this.lowest) this.lowest = degree
  }

  remove(node: number): void {
    const before = this.previous[node]
    const after = this.next[node]
    if (after >= 0) this.previous[after] = before
    if (before >= 0) this.next[before] = after
    else this.head[this.degree[node]] = after
  }

  takeLowest(): number {
    while (this.head[this.lowest] < 0) this.lowest++
    const node = this.head[this.lowest]
    this.remove(node)
    return node
  }
}

/**
 * An elimination order with little fill: approximate minimum degree (Amestoy, Davis and Duff, 1996).
 * An eliminated node stands for the clique of its neighbours, so the fill itself is never stored.
 */
export function minimumDegreeOrder(neighbours: number[][]): number[] {
  const size = neighbours.length
  // A hub, such as a camera that sees a whole drive, would be visited at every step. It goes last.
  const isHub = (node: number): boolean => neighbours[node].length > Math.max(16, 10 * Math.sqrt(size))
  const direct = neighbours.map((list) => list.filter((node) => !isHub(node)))
  const cliquesOf = neighbours.map((): number[] => [])
  const members = neighbours.map((): number[] => [])
  /** Nodes with the same neighbours are merged: the first holds the count, and the others zero. */
  const count = new Int32Array(size).fill(1)
  const merged = neighbours.map((_, node) => [node])
  /** Zero once a clique lies within a newer one. */
  const cliqueSize = new Int32Array(size)
  const outside = new Int32Array(size)
  const measuredAt = new Int32Array(size).fill(-1)
  const joinedAt = new Int32Array(size).fill(-1)
  const external = new Int32Array(size)
  const queue = new DegreeQueue(size)
  const hubs: number[] = []
  const order: number[] = []
  for (let node = 0; node < size; node++) {
    if (isHub(node)) hubs.push(node)
    else queue.add(node, direct[node].length)
  }

  function gather(pivot: number, nodes: number[]): void {
    for (const node of nodes) {
      if (count[node] === 0 || joinedAt[node] === pivot) continue
      joinedAt[node] = pivot
      members[pivot].push(node)
      cliqueSize[pivot] += count[node]
      queue.remove(node)
    }
  }

  /** Drops the links that the pivot's clique covers, and returns a hash of the others. */
  function prune(pivot: number, node: number): number {
    const cliques = cliquesOf[node]
    const links = direct[node]
    let degree = 0
    let hash = 0
    let kept = 0
    for (const clique of cliques) {
      if (outside[clique] === 0) cliqueSize[clique] = 0
      if (cliqueSize[clique] === 0) continue
      cliques[kept++] = clique
      degree += outside[clique]
      hash += clique
    }
    cliques[kept++] = pivot
    while (cliques.length > kept) cliques.pop()
    kept = 0
    for (const other of links) {
      if (count[other] === 0 || joinedAt[other] === pivot) continue
      links[kept++] = other
      degree += count[other]
      hash += other
    }
    while (links.length > kept) links.pop()
    external[node] = degree
    return hash
  }

  const same = (a: number[], b: number[]): boolean => a.length === b.length && a.every((x, i) => x === b[i])

  while (order.length + hubs.length < size) {
    const pivot = queue.takeLowest()
    for (const node of merged[pivot]) order.push(node)
    count[pivot] = 0
    gather(pivot, direct[pivot])
    for (const clique of cliquesOf[pivot]) {
      if (cliqueSize[clique] > 0) gather(pivot, members[clique])
      cliqueSize[clique] = 0
    }
    for (const node of members[pivot]) {
      for (const clique of cliquesOf[node]) {
        if (measuredAt[clique] !== pivot) outside[clique] = cliqueSize[clique]
        measuredAt[clique] = pivot
        outside[clique] -= count[node]
      }
    }
    const byHash = new Map<number, number>()
    for (const node of members[pivot]) {
      const hash = prune(pivot, node)
      const twin = byHash.get(hash)
      if (twin !== undefined && same(cliquesOf[node], cliquesOf[twin]) && same(direct[node], direct[twin])) {
        count[twin] += count[node]
        count[node] = 0
        for (const other of merged[node]) merged[twin].push(other)
      } else byHash.set(hash, node)
    }
    for (const node of members[pivot]) {
      if (count[node] === 0) continue
      const bound = Math.min(external[node], queue.degree[node]) + cliqueSize[pivot]
      queue.add(node, Math.min(bound, size - order.length) - count[node])
    }
  }
  return order.concat(hubs)
}
