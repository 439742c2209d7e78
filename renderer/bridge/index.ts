import { decode, encode } from 'cbor-x/index-no-eval'
import type { Bridge } from '../../main/studio/bridge'
import { connectToServer } from './socket'

/** Electron cannot copy Vue's reactive proxies; the server's encoding makes plain data of them. */
function withPlainInput(preloaded: Bridge): Bridge {
  return { ...preloaded, call: (method, input) => preloaded.call(method, decode(encode(input))) }
}

const preloaded = (globalThis as { wheelwright?: Bridge }).wheelwright

export const bridge: Bridge = preloaded ? withPlainInput(preloaded) : connectToServer(location.href)
