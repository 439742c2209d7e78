// Playwright reaches Electron's modules through this function, which the Node in Electron 25 lacks.
process.getBuiltinModule ??= require
module.require('../../out/main/index.js')
