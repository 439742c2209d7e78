import { z } from 'zod'
import { UserError } from '../../../errors'
import type { SlamGraph } from '../../../estimation/laser/slam'
import { fromDense } from '../../../estimation/mapping/tiled-map'
import type { TiledMap } from '../../../estimation/mapping/types'
import type { StudioContext } from '../../context'
import { method } from '../../method'
import type { MapRequest } from '../build'
import type { MapDocument } from '../document'
import type { GraphSlot, MapsState } from '../types'
import { checkClosure, viewGraph } from './graph'

const SLOTS = ['live', 'document'] as const
const slot = z.enum(SLOTS)

export type Graphs = ReturnType<typeof followGraphs>

/** The pose graphs behind the live map and the open one. A map that has been repaired by hand has none. */
export function followGraphs({ session, jobs }: StudioContext, repaired: MapDocument) {
  const built = new WeakMap<TiledMap, { request: MapRequest; graph: SlamGraph }>()
  const versions = new WeakMap<SlamGraph, number>()
  // From the clock, as the epochs of the maps are.
  let newest = Date.now()

  function remember(map: TiledMap, request: MapRequest, graph?: SlamGraph): TiledMap {
    if (graph) built.set(map, { request, graph })
    return map
  }

  function graphOf(which: GraphSlot): SlamGraph | null {
    const map = repaired.map()
    return (which === 'live' ? session.slam()?.graph() : map && built.get(map)?.graph) ?? null
  }

  function state(): Pick<MapsState, 'graphs' | 'slam'> {
    const graphs: MapsState['graphs'] = {}
    for (const which of SLOTS) {
      const graph = graphOf(which)
      if (graph && !versions.has(graph)) versions.set(graph, ++newest)
      if (graph) graphs[which] = versions.get(graph)
    }
    return { graphs, slam: session.slam()?.status() ?? null }
  }

  async function strikeInDocument(id: number, struck: boolean): Promise<void> {
    const map = repaired.map()!
    const { request, graph } = built.get(map)!
    const ids = graph.edges.filter((edge) => (edge.id === id ? struck : edge.struck)).map((edge) => edge.id)
    const again = await jobs.run('map', [{ ...request, struck: ids }])
    if (!again) return
    if (repaired.map() !== map)
      throw new UserError('The map was changed while it was being redrawn, so the closure is left as it was.')
    repaired.edit(struck ? 'strike out a closure' : 'take a closure back', () =>
      remember(fromDense(again.maps[0]), request, again.graphs[0]),
    )
  }

  const methods = {
    'map.graph': method(z.object({ slot }), (input) => {
      const graph = graphOf(input.slot)
      return graph && viewGraph(graph)
    }),
    /** Returns once the map has been redrawn. */
    'map.strike': method(z.object({ slot, id: z.number().int(), struck: z.boolean() }), async (input) => {
      const { id, struck } = input
      checkClosure(graphOf(input.slot), id)
      await (input.slot === 'live' ? session.slam()?.strike(id, struck) : strikeInDocument(id, struck))
    }),
  }
  return { remember, state, methods }
}
