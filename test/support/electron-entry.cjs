// Playwright reaches Electron's modules through this function, which the Node in Electron 25 lacks.
process.getBuiltinModule ??= require

// Playwright can hang if it attaches to a page that is already loading. It holds the application back
// itself only where it is not given the executable, but always calls this once it has attached.
const { app } = module.require('electron')
const ready = app.whenReady()
const attached = new Promise((resolve) => (globalThis.__playwright_run = resolve))
app.whenReady = () => attached.then(() => ready)

module.require('../../out/main/index.js')
