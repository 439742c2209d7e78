import { expect, onTestFinished, test } from 'vitest'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { startBridge } from '../support/bridge'
import { click, fill, openPage, screenshot } from '../support/page'
import { transforms } from '../support/sample-messages'
import { openDesktop } from '../support/window'

const SLOWLY = { timeout: 30_000 }
const readOut = async (page, label: string) =>
  parseFloat((await page.locator(`dt:text-is("${label}") + dd`).innerText()).replace(/,/g, ''))

/** The simulated robot behind whichever bridge it is given, at twice its speed. It waits while there is none. */
function simulatedRobot() {
  const messages = simulateMessages({ seed: 1, duration: 600 }).messages[Symbol.iterator]()
  const statics = []
  let next = messages.next().value
  let bridge = null
  const timer = setInterval(() => {
    for (const end = next.received + 0.1; bridge && next.received < end; next = messages.next().value) {
      if (next.static) statics.push(next)
      bridge.publish(next)
    }
  }, 50)
  onTestFinished(() => clearInterval(timer))
  return {
    now: () => next.received,
    serve(through) {
      bridge = through
      if (bridge) statics.forEach(bridge.publish)
    },
  }
}

function chain(time, topic, links) {
  const message = transforms(time, topic, ['child'])
  return {
    ...message,
    transforms: links.map(([parent, child]) => ({ ...message.transforms[0], parent, child })),
  }
}

test(
  'the Robot and Map pages work through a bridge, across a reconnect',
  { timeout: 120_000 },
  async (context) => {
    const { page } = await openDesktop(context)
    await openPage(page, 'Robot')
    await page.getByRole('radio', { name: 'ROS 2 on this computer' }).check()
    await fill(page, { 'Setup file': '/no/such/setup.bash' })
    await click(page, /^Connect$/)
    await page.getByRole('alert').getByText(/ROS 2/).waitFor()
    await screenshot(page, 'bridge-no-ros')
    await click(page, 'Use the bridge')

    const unused = await startBridge()
    await unused.stop()
    const { port, url } = unused
    await page.getByLabel('Robot’s address').fill(`127.0.0.1:${port}`)
    await page.keyboard.press('Enter')
    await page.getByText(`Nothing listens at ${url}`).waitFor()
    await screenshot(page, 'bridge-refused')

    const robot = simulatedRobot()
    const bridge = await startBridge({ port })
    bridge.advertise('/camera/image_raw', 'sensor_msgs/msg/Image')
    robot.serve(bridge)
    await click(page, /^Connect$/)
    await page.getByText(`${port}, live`).waitFor()
    await page.getByRole('row', { name: /^\/scan Laser LaserScan \d+ Hz/ }).waitFor()
    await page.getByText('Image, not decoded').waitFor()
    await expect.poll(() => readOut(page, 'Left counts'), SLOWLY).toBeGreaterThan(100)
    await screenshot(page, 'bridge-live')

    await page.getByRole('radio', { name: 'Transforms' }).check()
    const tree = page.getByRole('group', { name: 'Transform tree' })
    await expect
      .poll(() => tree.innerText(), SLOWLY)
      .toMatch(/base_link\s+dynamic, 0\.\d s old[^]*laser\w*\s+static/)
    const arm = Array.from({ length: 56 }, (_, k) => [k % 8 ? `link_${k - 1}` : 'base_link', `link_${k}`])
    bridge.publish(chain(robot.now(), '/tf_static', arm))
    await tree.getByText('link_55').waitFor()
    bridge.publish(chain(robot.now(), '/tf', [['dock', 'dock_tag']]))
    await page.getByText('There are 2 separate trees').waitFor()
    await tree.getByRole('img', { name: 'Warning' }).waitFor()
    await screenshot(page, 'bridge-transforms')

    await openPage(page, 'Map')
    await expect.poll(() => readOut(page, 'Known'), SLOWLY).toBeGreaterThan(0)
    robot.serve(null)
    await bridge.stop()
    await page.getByText(`${port}, reconnecting`).waitFor()
    const before = await readOut(page, 'Known')
    await screenshot(page, 'bridge-lost')

    robot.serve(await startBridge({ port, subprotocol: 'foxglove.sdk.v1' }))
    await page.getByText(`${port}, live`).waitFor()
    const after = []
    await expect
      .poll(async () => after[after.push(await readOut(page, 'Known')) - 1], SLOWLY)
      .toBeGreaterThan(before + 1)
    expect(Math.min(...after), 'the map so far is kept').toBeGreaterThanOrEqual(before - 1)
    await screenshot(page, 'bridge-map')

    await openPage(page, 'Robot')
    await click(page, 'Disconnect')
    expect(await page.getByLabel('Robot’s address').inputValue()).toBe(`127.0.0.1:${port}`)
  },
)
