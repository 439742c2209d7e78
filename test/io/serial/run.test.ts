import { execFile } from 'node:child_process'
import { readdirSync, readlinkSync } from 'node:fs'
import { promisify } from 'node:util'
import { test, vi } from 'vitest'
import { encodeCounts, NO_SOCAT, startDevice } from '../../support/devices'

test.concurrent.for(['arduino', 'roboclaw', 'roboteq', 'lines'] as const)(
  'the run command reports every %s tick through a wrap, a torn count, a restart and unplugging',
  { timeout: 40_000 },
  async (protocol, { skip, expect, onTestFinished }) => {
    if (NO_SOCAT) skip(NO_SOCAT)
    skip(process.platform !== 'linux', 'needs /proc to see that the port is open')
    const device = await startDevice(protocol, { start: [2 ** 31 - 200, 5000] })
    onTestFinished(device.stop)
    const args = ['run', '--serial', device.path, '--protocol', protocol, '--json']
    const running = promisify(execFile)(process.execPath, ['out/main/cli.js', ...args])
    onTestFinished(() => void running.child.kill())
    const connected = async () => {
      await vi.waitFor(() => expect(isOpenIn(running.child.pid!, device.path)).toBe(true), {
        timeout: 20_000,
      })
      await device.after(20)
    }

    await connected()
    device.speed = [20, 30]
    await device.after(20)
    device.faults.push(([left, right]) => encodeCounts(protocol, [left, right - 256]))
    await device.after(10)
    device.speed = [0, 0]
    await device.after(10)
    device.reset()
    device.speed = [25, -25]
    await device.after(20)
    device.speed = [0, 0]
    await device.after(10)
    await device.unplug()
    device.move(100, -150)
    await device.plug()
    await connected()

    running.child.kill('SIGINT')
    const [left, right] = device.travelled
    expect(JSON.parse((await running).stdout).ticks).toEqual({ left, right })
  },
)

function isOpenIn(pid: number, path: string) {
  const folder = `/proc/${pid}/fd`
  return readdirSync(folder).some((fd) => readlinkSync(`${folder}/${fd}`) === readlinkSync(path))
}
