import { readdir, readFile, realpath } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import type { SerialPort } from 'serialport'
import { messageOf, UserError } from '../../errors'
import type { SerialPortInfo } from './types'

const BY_ID = '/dev/serial/by-id'

/** Loaded late: it holds native code, which nothing else should wait for or fail without. */
export async function loadSerialPort(): Promise<typeof SerialPort> {
  try {
    return (await import('serialport')).SerialPort
  } catch (error) {
    throw new UserError(
      `Serial ports cannot be used, because the serialport package did not load (${messageOf(error).split('\n')[0]}). Install Wheelwright again on this computer.`,
    )
  }
}

/** USB devices first. No port is opened. */
export async function listPorts(): Promise<SerialPortInfo[]> {
  const ports = process.platform === 'linux' ? await listLinuxPorts('/sys/class/tty') : await listOtherPorts()
  return ports.sort(
    (a, b) => Number(!a.name) - Number(!b.name) || a.path.localeCompare(b.path, 'en', { numeric: true }),
  )
}

async function listOtherPorts(): Promise<SerialPortInfo[]> {
  const ports: { path: string; manufacturer?: string; friendlyName?: string }[] = await (
    await loadSerialPort()
  ).list()
  return ports.map((port) => ({ path: port.path, name: port.friendlyName ?? port.manufacturer ?? null }))
}

/** From sysfs: serialport's own list needs udevadm, which containers lack, and omits the product's name. */
export async function listLinuxPorts(ttyFolder: string): Promise<SerialPortInfo[]> {
  const ports: SerialPortInfo[] = []
  for (const tty of await readdir(ttyFolder).catch(() => [])) {
    const device = await realpath(join(ttyFolder, tty, 'device')).catch(() => null)
    // Type 0 is a place that the kernel keeps for a UART that is not there.
    if (!device || (await attribute(join(ttyFolder, tty), 'type')) === '0') continue
    ports.push({ path: `/dev/${tty}`, name: await usbName(device) })
  }
  return ports
}

async function usbName(device: string): Promise<string | null> {
  for (let folder = device; folder !== dirname(folder); folder = dirname(folder)) {
    const [vendorId, productId, maker, product] = await Promise.all(
      ['idVendor', 'idProduct', 'manufacturer', 'product'].map((name) => attribute(folder, name)),
    )
    if (!vendorId) continue
    return (
      (product.startsWith(maker) ? product : `${maker} ${product}`.trim()) || `USB ${vendorId}:${productId}`
    )
  }
  return null
}

async function attribute(folder: string, name: string): Promise<string> {
  return (await readFile(join(folder, name), 'utf8').catch(() => '')).trim()
}

/** A name that follows the device when Linux gives it another number after it is plugged in again. */
export async function lastingPath(path: string): Promise<string> {
  for (const name of await readdir(BY_ID).catch(() => [])) {
    if ((await realpath(join(BY_ID, name)).catch(() => null)) === path) return join(BY_ID, name)
  }
  return path
}

/** Why a port did not open, and the fix on that system. */
export function openProblem(path: string, error: unknown, platform = process.platform): string {
  const cause = messageOf(error).replace(/^Error:? /, '')
  const linux = platform === 'linux'
  if (/no such (file|device)|file not found/i.test(cause)) {
    return `The serial port ${path} does not exist. Plug the device in, check that its cable carries data, and choose its port from the list on the Robot page.`
  }
  // Windows denies access to a port that is open elsewhere.
  if (/busy|cannot lock|temporarily unavailable|access denied/i.test(cause)) {
    const find = platform === 'win32' ? '' : ` "${linux ? 'fuser -v' : 'lsof'} ${path}" names it.`
    return `The serial port ${path} is busy. Close the other program that is using it, such as a serial monitor or the robot's own driver.${find}`
  }
  if (/permission denied|not permitted/i.test(cause)) {
    const fix = linux
      ? 'Run "sudo usermod -aG dialout $USER" (on Arch the group is uucp), then log out and in again.'
      : 'Allow the device and its driver in the system’s privacy and security settings.'
    return `You have no permission to use the serial port ${path}. ${fix}`
  }
  if (/ioctl|is a directory/i.test(cause)) {
    return `${path} is not a serial port, or does not take this baud rate. Choose a port from the list on the Robot page, and check the rate.`
  }
  return `The serial port ${path} did not open (${cause}). Plug the device in again, and check the port and the baud rate.`
}
