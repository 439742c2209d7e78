import { expect, test } from 'vitest'
import { click, openPage, screenshot } from '../support/page'
import { openDesktop } from '../support/window'
import { eventually, needGraph, newPeer } from './fixtures'

needGraph()

test('the Robot page lists a graph, and publishes only what is switched on', async (context) => {
  const peer = newPeer()
  await peer('publish', { kind: 'mount', topic: '/tf_static', latched: true })
  await peer('publish', { kind: 'hall_odometry', topic: '/odom', rate: 30 })
  await peer('publish', { kind: 'hall_odometry_transform', topic: '/tf', rate: 30 })
  await peer('publish', { kind: 'hall_scan', topic: '/scan', rate: 10, best_effort: true })
  await peer('publish', { kind: 'text', topic: '/chatter', rate: 1 })
  await peer('listen', { kind: 'odom', topic: '/odom/filtered' })
  const owners = (topic: string) => peer('publishers', { topic })
  const { page } = await openDesktop(context)
  await openPage(page, 'Robot')
  await page.getByRole('radio', { name: 'ROS 2 on this computer' }).check()
  await screenshot(page, 'ros-connect')
  await click(page, /^Connect$/)
  await page.getByRole('row', { name: /^\/scan Laser LaserScan \d+ Hz/ }).waitFor()
  await page.getByText('String, not decoded').waitFor()
  await page.getByText('Odometry, nothing heard').waitFor()
  await peer('set_off')

  await page.getByRole('radio', { name: 'Transforms' }).check()
  const tree = page.getByRole('group', { name: 'Transform tree' })
  await eventually(async () =>
    expect(await tree.innerText()).toMatch(/base_link\s+dynamic[^]*laser\s+static/),
  )
  await screenshot(page, 'ros-transforms')

  await page.getByRole('radio', { name: 'Outputs' }).check()
  await page.getByText('odom → base_link is already published by /peer.').waitFor()
  expect(await owners('/odom/filtered')).toEqual([])
  await page.getByRole('switch', { name: 'Filtered odometry' }).click()
  await peer.next('/odom/filtered')
  await screenshot(page, 'ros-outputs')
  await page.getByRole('switch', { name: 'Local transform' }).click()
  await page.getByRole('button', { name: 'Publish anyway' }).waitFor()
  await screenshot(page, 'ros-conflict')
  await click(page, 'Cancel')
  expect(await owners('/tf')).toEqual(['peer'])

  await peer('change', { name: '/wheelwright_fusion', transition: 'deactivate' })
  await page.getByText('Fusion node: inactive').waitFor()
  await page.getByRole('radio', { name: 'Motion' }).check()
  await page.getByText(/^0\.\d\d m\/s$/).waitFor()
  await screenshot(page, 'ros-motion')
  await click(page, 'Disconnect')
  await eventually(async () => expect(await owners('/odom/filtered')).toEqual([]))
})
