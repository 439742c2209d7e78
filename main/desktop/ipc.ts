import { type BrowserWindow, ipcMain } from 'electron'
import { z } from 'zod'
import type { ShellCommand } from '../studio/bridge'
import type { Studio } from '../studio/studio'
import { pickPaths } from './dialogs'
import { PAGE_URL } from './security'

/** The preload may import only types, so this is what keeps both ends' names alike. */
export type Channel = 'call' | 'pick' | 'event' | 'command' | 'answered'

// The studio checks each method's own input.
const callArguments = z.tuple([z.string(), z.unknown(), z.number()])
const pickArguments = z.tuple([
  z.strictObject({
    mode: z.enum(['open', 'openMany', 'save']),
    title: z.string().max(200),
    extensions: z.array(z.string().regex(/^\w[\w.]*$/)).max(50),
    suggestedName: z.string().max(4096).optional(),
  }),
])

/** Every call from the page passes through here: its sender is checked, then its arguments. */
export function answerCalls(window: BrowserWindow, studio: Studio): void {
  function handle<T>(channel: Channel, schema: z.ZodType<T>, answer: (values: T) => Promise<unknown>): void {
    ipcMain.handle(channel, ({ senderFrame }, ...values) => {
      const trusted =
        senderFrame === window.webContents.mainFrame && senderFrame.url.split('#')[0] === PAGE_URL
      if (!trusted) throw new Error('Only the studio’s own page may call it.')
      const parsed = schema.safeParse(values)
      if (!parsed.success) throw new Error(`Bad arguments for ${channel}: ${z.prettifyError(parsed.error)}`)
      return answer(parsed.data)
    })
  }
  handle('call', callArguments, async ([method, input, id]) => {
    const reply = await studio.call(method, input)
    // A reply can overtake events. This mark travels behind those that the call caused.
    send(window, 'answered', id)
    return reply
  })
  handle('pick', pickArguments, ([request]) => pickPaths(window, request))
  const unsubscribe = studio.subscribe((event) => send(window, 'event', event))
  window.once('closed', unsubscribe)
}

export function sendCommand(window: BrowserWindow, command: ShellCommand): void {
  if (window.isDestroyed()) return
  const deliver = (): void => send(window, 'command', command)
  if (window.webContents.isLoading()) window.webContents.once('did-stop-loading', deliver)
  else deliver()
}

function send(window: BrowserWindow, channel: Channel, message: unknown): void {
  if (!window.isDestroyed() && !window.webContents.isCrashed()) window.webContents.send(channel, message)
}
