import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { app, dialog } from 'electron'
import { pathsInArguments } from './desktop/arguments'
import { closeBeforeExit, guardClose } from './desktop/close'
import { reloadAfterCrash } from './desktop/crash'
import { answerCalls, sendCommand } from './desktop/ipc'
import { showMenu } from './desktop/menu'
import { lockDown, registerScheme } from './desktop/security'
import { createWindow, loadPage, showDocument } from './desktop/window'
import { messageOf } from './errors'
import { ANNOUNCE_READY } from './host/launch'
import { stateFolder } from './host/state-folder'
import { surviveStrayErrors } from './host/stray-errors'
import { createStudio } from './studio/studio'

async function run(): Promise<void> {
  const userData = join(stateFolder(), 'electron')
  mkdirSync(userData, { recursive: true })
  app.setPath('userData', userData)

  const paths = pathsInArguments(process.argv, Boolean(process.defaultApp))
  if (!app.requestSingleInstanceLock({ paths })) return app.quit()

  let open = (more: string[]): void => void paths.push(...more)
  // Chromium reorders a second instance's arguments, so its paths come as data.
  app.on('second-instance', (_event, _argv, _folder, data) => open((data as { paths: string[] }).paths))
  app.on('open-file', (event, path) => {
    event.preventDefault()
    open([path])
  })
  registerScheme()
  await app.whenReady()
  lockDown()

  const studio = createStudio({ stateFolder: stateFolder(), paths })
  surviveStrayErrors(studio.reportError)
  const window = createWindow()
  reloadAfterCrash(window, studio)
  open = (more) => {
    if (window.isDestroyed()) return
    if (window.isMinimized()) window.restore()
    window.focus()
    if (more.length > 0) sendCommand(window, { name: 'openPaths', paths: more })
  }
  const showFrame = (): void => {
    if (window.isDestroyed()) return
    showDocument(window, studio.document())
    showMenu(studio.document(), (command) => sendCommand(window, command))
  }
  showFrame()
  studio.subscribe((event) => event.type === 'document' && showFrame())
  answerCalls(window, studio)
  guardClose(window, studio)
  closeBeforeExit(studio)

  await loadPage(window)
  if (process.argv.includes(ANNOUNCE_READY)) console.log(ANNOUNCE_READY)
}

run().catch((error) => {
  console.error(messageOf(error))
  // The command line reports the failure itself.
  if (!process.argv.includes(ANNOUNCE_READY))
    dialog.showErrorBox('Wheelwright could not start', messageOf(error))
  app.exit(2)
})
