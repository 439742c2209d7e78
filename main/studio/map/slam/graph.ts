import { UserError } from '../../../errors'
import type { SlamGraph } from '../../../estimation/laser/slam'
import type { GraphView } from '../types'

export function viewGraph({ keys, edges }: SlamGraph): GraphView {
  const end = (key: number): GraphView['closures'][number]['from'] => {
    const { x, y, stamp } = keys[key]
    return { x, y, seconds: stamp - keys[0].stamp }
  }
  return {
    keys: Float64Array.from(keys.flatMap(({ x, y }) => [x, y])),
    closures: edges
      .filter(({ kind }) => kind === 'closure')
      .map(({ id, from, to, struck, rejected }) => ({
        id,
        from: end(from),
        to: end(to),
        state: struck ? 'struck' : rejected ? 'rejected' : 'kept',
      })),
  }
}

export function checkClosure(graph: SlamGraph | null | undefined, id: number): asserts graph {
  if (!graph?.edges.some((edge) => edge.id === id && edge.kind === 'closure'))
    throw new UserError(`This map has no loop closure ${id}. Choose one in the graph on the Map page.`)
}
