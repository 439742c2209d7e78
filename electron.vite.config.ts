import { resolve } from 'node:path'
import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'

/** Names each bundled package with its licence. */
const license = { fileName: 'third-party-licenses.md' }

// The oldest runtime supported is Electron 25: Node 18, Chromium 114, CommonJS only.
// Packages under devDependencies are bundled; those under dependencies hold native code or WebAssembly.
export default defineConfig({
  main: {
    build: {
      target: 'node18',
      license,
      rolldownOptions: {
        input: {
          index: resolve('main/index.ts'),
          cli: resolve('main/cli/index.ts'),
          worker: resolve('main/studio/jobs/worker.ts'),
          'ros-child': resolve('main/io/ros/child/main.ts'),
        },
        // One flat folder, so that __dirname finds the worker and the renderer from any chunk.
        output: { format: 'cjs', chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    build: {
      target: 'node18',
      rolldownOptions: { input: resolve('preload/index.ts'), output: { format: 'cjs' } },
    },
  },
  renderer: {
    root: 'renderer',
    plugins: [vue()],
    build: {
      target: 'chrome114',
      minify: true,
      license,
      // The page is read from disk or over loopback, so one large chunk costs nothing.
      chunkSizeWarningLimit: 2000,
      // The content security policy allows no data: fonts.
      assetsInlineLimit: 0,
      rolldownOptions: { input: resolve('renderer/index.html') },
    },
  },
})
