import { z } from 'zod'
import { cellCounts, isEmpty } from '../../estimation/mapping/tiled-map'
import type { TiledMap } from '../../estimation/mapping/types'
import type { StudioContext } from '../context'
import { type Method, method, noInput } from '../method'
import { openMapDocument } from './document'
import { repairMethods, slot, slotMethods } from './editing/methods'
import { keepLastLiveMap } from './last-live'
import { isSameGrid } from './overlay'
import { recordingMethods } from './recording/methods'
import { viewScene } from './scene'
import { followGraphs } from './slam/methods'
import { createSlots } from './slots'
import type { MapsState } from './types'

const STATES_PER_SECOND = 10
const SCENES_PER_SECOND = 15

/** The methods, and the news of an unsaved map that was recovered. */
export function createMapService(context: StudioContext) {
  const { session, emit, onClose } = context
  const slots = createSlots()
  const repaired = openMapDocument(slots, context)
  keepLastLiveMap(context)
  const graphs = followGraphs(context, repaired)
  const scene = viewScene(session)
  let watching = false
  let sceneShown = false

  /** The live map outlasts its source, so that it can still be saved. */
  function followLive(): void {
    const { map } = session.pipeline().state
    if (isEmpty(map.bounds)) slots.set('live', null)
    else if (slots.get('live')?.map !== map) slots.set('live', { name: 'Live map', map })
  }

  /** Of several edits in a row, only the first finds a map worth keeping. */
  function keepEarlier(): void {
    const known = (map: TiledMap): number =>
      (cellCounts(map).free + cellCounts(map).occupied) * map.resolution ** 2
    const { map } = session.pipeline().state
    const held = slots.get('earlier')
    if (isEmpty(map.bounds)) return
    const isLarger = !held || known(map) >= known(held.map)
    if (isLarger) slots.set('earlier', { name: 'Earlier live map', map })
    const kept = isLarger ? 'The map so far is kept' : 'A larger, earlier map is still kept'
    emit({
      type: 'notice',
      level: 'info',
      message: `The live map starts again with the new settings. ${kept} on the Map page.`,
    })
  }
  session.observe((event) => event.type === 'reconfiguring' && keepEarlier())

  function state(): MapsState {
    followLive()
    const overlay = slots.get('overlay')
    const under = overlay?.against && slots.get(overlay.against)
    if (overlay && !(under && isSameGrid(under.map, overlay.map))) slots.set('overlay', null)
    return { slots: slots.summaries(), ...graphs.state(), ...repaired.state() }
  }

  let published = JSON.stringify(state())
  function publish(): void {
    const now = state()
    const text = JSON.stringify(now)
    if (text !== published) emit({ type: 'maps', state: now })
    published = text
  }

  function publishScene(): void {
    if (!watching) return
    const view = scene()
    if (view || sceneShown) emit({ type: 'scene', scene: view })
    sceneShown = view !== null
  }

  const timers = [
    setInterval(publish, 1000 / STATES_PER_SECOND).unref(),
    setInterval(publishScene, 1000 / SCENES_PER_SECOND).unref(),
  ]
  onClose(() => timers.forEach(clearInterval))

  /** Pages hear of a change before the call that made it returns. */
  function announced<Methods extends Record<string, Method>>(methods: Methods): Methods {
    const wrap = ({ input, run }: Method): Method =>
      method(input, async (value) => {
        followLive()
        const result = await run(value)
        publish()
        return result
      })
    return Object.fromEntries(Object.entries(methods).map(([name, each]) => [name, wrap(each)])) as Methods
  }

  const { 'map.paint': paintMethod, ...repairs } = repairMethods(repaired)
  const methods = {
    'map.state': method(noInput, state),
    'map.tiles': method(z.object({ slot, epoch: z.number(), since: z.number() }), (input) =>
      slots.tiles(input.slot, input.epoch, input.since),
    ),
    'map.watch': method(z.object({ on: z.boolean() }), ({ on }) => void (watching = on)),
    // A brush calls at every move of the pointer, so its changes wait for the timer.
    'map.paint': paintMethod,
    ...announced({
      ...repairs,
      ...slotMethods(context, slots, repaired),
      ...recordingMethods(context, slots, repaired, graphs),
      ...graphs.methods,
    }),
  }
  return { methods, recovered: repaired.restore() }
}
