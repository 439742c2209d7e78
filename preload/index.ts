import { contextBridge, ipcRenderer, webUtils } from 'electron'
import type { Channel } from '../main/desktop/ipc'
import type { Bridge, Reply, ShellCommand } from '../main/studio/bridge'

function invoke<T>(channel: Channel, ...values: unknown[]): Promise<T> {
  return ipcRenderer.invoke(channel, ...values)
}

function listen<T>(channel: Channel, listener: (message: T) => void): () => void {
  // The event itself stays here: it would hand the page all of ipcRenderer.
  const forward = (_event: unknown, message: T): void => listener(message)
  ipcRenderer.on(channel, forward)
  return () => void ipcRenderer.removeListener(channel, forward)
}

// A file can be opened from outside before the page has started to listen.
const earlyCommands: ShellCommand[] = []
const stopHolding = listen<ShellCommand>('command', (command) => earlyCommands.push(command))

let calls = 0
const unanswered = new Map<number, () => void>()
listen<number>('answered', (id) => unanswered.get(id)?.())

/** Returns only once the page has had the events that the call caused, as it does through `serve`. */
async function call(method: string, input: unknown): Promise<Reply> {
  const id = calls++
  const heard = new Promise<void>((resolve) => unanswered.set(id, resolve))
  try {
    const reply = await invoke<Reply>('call', method, input, id)
    await heard
    return reply
  } finally {
    unanswered.delete(id)
  }
}

const bridge: Bridge = {
  call,
  subscribe: (listener) => listen('event', listener),
  async pathOf(file) {
    // Electron 32 replaced File.path with webUtils.
    const path = webUtils ? webUtils.getPathForFile(file) : (file as File & { path: string }).path
    if (!path) throw new Error(`“${file.name}” is not a file on this computer. Save it first, then open it.`)
    return path
  },
  desktop: {
    pick: (request) => invoke('pick', request),
    onCommand(listener) {
      stopHolding()
      for (const command of earlyCommands.splice(0)) listener(command)
      return listen('command', listener)
    },
  },
}

contextBridge.exposeInMainWorld('wheelwright', bridge)
