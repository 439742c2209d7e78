import '@fontsource-variable/inter/wght.css'
import './styles/tokens.css'
import './styles/base.css'
import { createPinia } from 'pinia'
import { createApp } from 'vue'
import { call, messageOf, StudioError } from './lib/api'
import AppShell from './shell/AppShell.vue'
import { openPaths } from './shell/open-files'
import { useProfile } from './shell/profile-store'
import { useShell } from './shell/store'

const app = createApp(AppShell).use(createPinia())
const shell = useShell()
const store = useProfile()

app.config.errorHandler = (error) => {
  shell.notify('error', messageOf(error))
  // Anything but the studio's refusal is a bug, and should reach the console and the tests.
  if (!(error instanceof StudioError)) reportError(error)
}
addEventListener('unhandledrejection', (event) => {
  shell.notify('error', messageOf(event.reason))
  if (event.reason instanceof StudioError) event.preventDefault()
})

const hello = await call('studio.hello')
store.state = hello.document
app.mount('#app')
if (hello.notice) shell.notify('warning', hello.notice)
openPaths(hello.paths).catch((error: unknown) => shell.notify('error', messageOf(error)))
