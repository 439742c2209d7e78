import type { Bridge } from '../../main/studio/bridge'
import { connectToServer } from './socket'

/** The desktop's preload provides one; a page without it came from `wheelwright serve`. */
export const bridge: Bridge =
  (globalThis as { wheelwright?: Bridge }).wheelwright ?? connectToServer(location.href)
