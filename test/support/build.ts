import { execSync } from 'node:child_process'

/** Command-line and window tests run what users run: the built application. */
export default function build() {
  if (process.env.WHEELWRIGHT_SKIP_BUILD) return
  // Vitest sets NODE_ENV to "test", which would give a development build of Vue.
  execSync('npm run --silent build', { stdio: 'inherit', env: { ...process.env, NODE_ENV: 'production' } })
}
